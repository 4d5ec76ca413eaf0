namespace Coterie.Cli.Calls;

/// <summary>How to read a graph file, and the table of attributes that is to follow it.</summary>
internal sealed record FileReading(ReadingOptions Graph, AttributeFile? Table = null);

internal sealed record AttributeFile(string Path, AttributeOptions Options);
