namespace Coterie.Formats;

/// <summary>What a reader has settled about a table of edges, so that more rows can be read in the same way. Graphs store it.</summary>
/// <param name="Titles">Empty if the table has no header.</param>
/// <param name="Source">The column, from 0.</param>
/// <param name="Weight">Null if no column may hold weights. See <see cref="HasWeights"/> for whether one has.</param>
public sealed record TableReading(string[] Titles, int Source, int Target, int? Weight)
{
    public int? Time { get; init; }

    /// <summary><c>dmy</c> or <c>mdy</c>, if the times have needed either.</summary>
    public string? DateOrder { get; init; }

    /// <summary>What the names of the sources and of the targets start with, if the two are kept apart.</summary>
    public string[]? Prefixes { get; init; }

    /// <summary>The names of the two sides, if the table was read as two-mode.</summary>
    public string[]? Sides { get; init; }

    /// <summary>Whether any row has had a weight. A plain list of pairs has none, though a later row may bring one.</summary>
    public bool HasWeights { get; init; }

    /// <summary>What the times count, if any were numbers.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>Whether 1,234 is a little over 1. Null if no number has had a point or a comma.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The name of the first file's format.</summary>
    public string? Format { get; init; }

    /// <summary>The code of the character between cells. 0 if the table was not lines of text.</summary>
    public int Separator { get; init; }

    public int FewestCells { get; init; }

    /// <summary>The number of columns.</summary>
    public int MostCells { get; init; }

    /// <summary>Whether the ends were seen to be numbers, so that a line with a comment mark cannot be an edge.</summary>
    public bool NamesAreNumbers { get; init; }
}
