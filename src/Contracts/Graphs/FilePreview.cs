namespace Coterie;

/// <summary>How the start of a graph file would be read.</summary>
/// <param name="Format">The format's name.</param>
/// <param name="Columns">Those of a table of edges. Other formats have none.</param>
/// <param name="Edges">The first ones as the file has them, before repeats are merged and self-loops dropped.</param>
/// <param name="Complete">Whether the whole file was read. If not, an import may have more notes, or find a fault.</param>
/// <param name="Notes">What was guessed, and which option changes it.</param>
[GenerateSerializer, Immutable, Alias("coterie.file-preview")]
public sealed record FilePreview(
    [property: Id(0)] string Format,
    [property: Id(1)] IReadOnlyList<PreviewColumn> Columns,
    [property: Id(2)] IReadOnlyList<Edge> Edges,
    [property: Id(3)] bool Weighted,
    [property: Id(4)] bool Complete,
    [property: Id(5)] IReadOnlyList<string> Notes)
{
    /// <summary>The cells of a table's first ten rows, before any is left out. Long ones are cut short. Other formats have none.</summary>
    [Id(6)]
    public IReadOnlyList<IReadOnlyList<string>> Rows { get; init; } = [];
}

/// <param name="Number">From 1, as the options that choose a column take it.</param>
/// <param name="Name">Null if the table has no header.</param>
[GenerateSerializer, Immutable, Alias("coterie.preview-column")]
public sealed record PreviewColumn([property: Id(0)] int Number, [property: Id(1)] string? Name, [property: Id(2)] ColumnRole Role);

public enum ColumnRole
{
    Unused,
    Source,
    Target,
    Weight,
    Time,
}
