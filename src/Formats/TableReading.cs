namespace Coterie.Formats;

/// <summary>What a reader has settled about a table of edges, so that more rows can be read in the same way. Graphs store it.</summary>
/// <param name="Titles">Empty if the table has no header.</param>
/// <param name="Source">The column, from 0.</param>
/// <param name="Weight">Null if no column holds weights.</param>
public sealed record TableReading(string[] Titles, int Source, int Target, int? Weight)
{
    public int? Time { get; init; }

    /// <summary><c>dmy</c> or <c>mdy</c>, if the times have needed either.</summary>
    public string? DateOrder { get; init; }

    /// <summary>What the names of the sources and of the targets start with, if the two are kept apart.</summary>
    public string[]? Prefixes { get; init; }
}
