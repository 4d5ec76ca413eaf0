using Coterie.Formats.Attributes;

namespace Coterie.Formats.Graphs;

/// <summary>What a writer must know of a graph before it writes anything.</summary>
/// <param name="HasCommunities">Whether vertices get the attribute <c>community</c>, in the formats that have attributes.</param>
public sealed record GraphShape(int Vertices, long Edges, bool Weighted, bool HasCommunities = false, AttributeSchema? Attributes = null)
{
    /// <summary>
    /// The place of a name among the vertices, from 0. Without it, a format whose edges join numbers remembers all names itself.
    /// </summary>
    public Func<string, int>? PlaceOf { get; init; }

    /// <summary>Whether CSV and TSV are to have names as they are, also those that a spreadsheet would run.</summary>
    public bool Verbatim { get; init; }
}
