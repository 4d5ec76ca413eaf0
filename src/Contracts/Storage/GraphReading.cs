namespace Coterie.Contracts.Storage;

/// <summary>How an import has read its file. It holds until the next import, and appends follow it.</summary>
/// <param name="Options">Those that shape the graph, with the columns that were guessed.</param>
/// <param name="Weighted">Whether the import made weights.</param>
/// <param name="Table">Null if the file was no table of edges.</param>
/// <param name="Sides">The names of the two sides of a two-mode graph.</param>
[GenerateSerializer, Immutable, Alias("coterie.graph-reading")]
public sealed record GraphReading(
    [property: Id(0)] ReadingOptions Options,
    [property: Id(1)] bool Weighted,
    [property: Id(2)] TableReading? Table = null,
    [property: Id(3)] string[]? Sides = null);

/// <param name="Import">The import that the latest version stems from.</param>
/// <param name="Reading">Null if that was stored by a release that did not keep it.</param>
/// <param name="Weighted">Whether the latest version has weights.</param>
[GenerateSerializer, Immutable, Alias("coterie.append-target")]
public sealed record AppendTarget([property: Id(0)] Guid Import, [property: Id(1)] GraphReading? Reading, [property: Id(2)] bool Weighted);
