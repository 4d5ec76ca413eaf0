namespace Coterie.Contracts.Storage;

/// <summary>What a reader has settled about a table of edges, so that more rows can be read in the same way. Graphs store it.</summary>
/// <param name="Titles">Empty if the table has no header.</param>
/// <param name="Source">The column, from 0.</param>
/// <param name="Weight">Null if no column may hold weights. See <see cref="HasWeights"/> for whether one has.</param>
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

    /// <summary>The names of the two sides, if the table was read as two-mode.</summary>
    [Id(7)]
    public string[]? Sides { get; init; }

    /// <summary>Whether any row has had a weight. A plain list of pairs has none, though a later row may bring one.</summary>
    [Id(8)]
    public bool HasWeights { get; init; }

    /// <summary>What the times count, if any were numbers.</summary>
    [Id(9)]
    public string? TimeUnit { get; init; }

    /// <summary>Whether 1,234 is a little over 1. Null if no number has had a point or a comma.</summary>
    [Id(10)]
    public bool? DecimalComma { get; init; }

    /// <summary>The name of the first file's format.</summary>
    [Id(11)]
    public string? Format { get; init; }

    /// <summary>The code of the character between cells. 0 if the table was not lines of text.</summary>
    [Id(12)]
    public int Separator { get; init; }

    [Id(13)]
    public int FewestCells { get; init; }

    /// <summary>The number of columns.</summary>
    [Id(14)]
    public int MostCells { get; init; }

    /// <summary>Whether the ends were seen to be numbers, so that a line with a comment mark cannot be an edge.</summary>
    [Id(15)]
    public bool NamesAreNumbers { get; init; }
}
