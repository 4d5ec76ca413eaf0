namespace Coterie;

/// <summary>One version of a graph. It never changes.</summary>
/// <param name="Notes">What the import or edit that made this version guessed, merged or dropped.</param>
/// <param name="Id">Stays the same from version to version, and is new when a name is deleted and used again.</param>
[GenerateSerializer, Immutable, Alias("coterie.graph-info")]
public sealed record GraphInfo(
    [property: Id(0)] string Name,
    [property: Id(1)] int Version,
    [property: Id(2)] int Vertices,
    [property: Id(3)] long Edges,
    [property: Id(4)] bool Weighted,
    [property: Id(5)] IReadOnlyList<string> Notes,
    [property: Id(6)] DegreeSummary Degrees,
    [property: Id(7)] Guid Id,
    [property: Id(8)] DateTimeOffset Created,
    [property: Id(9)] IReadOnlyList<AttributeInfo> Attributes)
{
    /// <summary>Whether <c>auto</c> searches this version with a community index. That may still be being built.</summary>
    [Id(10)]
    public bool Indexed { get; init; }

    /// <summary>How the graph's file was read, and so how appends are. Null for a graph that release 0.1 has stored.</summary>
    [Id(11)]
    public ReadingOptions? Reading { get; init; }

    /// <summary>The newest time of any row, where a window ends. Null for a graph without a time column.</summary>
    [Id(12)]
    public DateTimeOffset? NewestTime { get; init; }

    /// <summary>
    /// What this version and the kept ones before it take in the store, so for the latest that of the whole graph.
    /// It alone can change: when old versions go, or edits are merged.
    /// </summary>
    [Id(20)]
    public long StoredBytes { get; init; }
}

/// <param name="Median">The lower one, when there are two.</param>
/// <param name="Isolated">How many vertices have no edge.</param>
[GenerateSerializer, Immutable, Alias("coterie.degree-summary")]
public sealed record DegreeSummary(
    [property: Id(0)] int Min,
    [property: Id(1)] int Median,
    [property: Id(2)] double Mean,
    [property: Id(3)] int Max,
    [property: Id(4)] int Isolated);

[GenerateSerializer, Immutable, Alias("coterie.edge")]
public readonly record struct Edge([property: Id(0)] string Source, [property: Id(1)] string Target, [property: Id(2)] double Weight = 1);
