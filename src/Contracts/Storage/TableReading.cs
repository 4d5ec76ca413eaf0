namespace Coterie.Contracts.Storage;

/// <summary>What a reader has settled about a table of edges, so that more rows can be read in the same way. Graphs store it.</summary>
/// <param name="Titles">Empty if the table has no header.</param>
/// <param name="Source">The column, from 0.</param>
/// <param name="Weight">Null if no column holds weights.</param>
[GenerateSerializer, Immutable, Alias("coterie.table-reading")]
public sealed record TableReading(
    [property: Id(0)] string[] Titles, [property: Id(1)] int Source, [property: Id(2)] int Target, [property: Id(3)] int? Weight)
{
    [Id(4)]
    public int? Time { get; init; }

    /// <summary><c>dmy</c> or <c>mdy</c>, if the times have needed either.</summary>
    [Id(5)]
    public string? DateOrder { get; init; }

    /// <summary>What the names of the sources and of the targets start with, if the two are kept apart.</summary>
    [Id(6)]
    public string[]? Prefixes { get; init; }
}
