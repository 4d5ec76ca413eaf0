namespace Coterie;

/// <summary>How to write a graph, or its attributes, as a file.</summary>
public sealed record ExportOptions
{
    /// <summary>A format's name, such as <c>csv</c> or <c>graphml</c>.</summary>
    public string Format { get; init; } = "csv";

    /// <summary>In CSV and TSV, put no apostrophe before a cell that a spreadsheet would run as a formula.</summary>
    public bool Verbatim { get; init; }
}
