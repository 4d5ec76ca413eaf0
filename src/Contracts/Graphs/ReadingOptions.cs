using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>How to read a graph file. Whatever is left out is worked out from the file, and guesses appear in the graph's notes.</summary>
[GenerateSerializer, Immutable, Alias("coterie.reading-options")]
public record ReadingOptions
{
    [Id(0), Option("The file's name, for its extension and for messages. It is never opened.")]
    public string? FileName { get; init; }

    [Id(1)]
    [Option(
        "The file's format, instead of a choice by content and extension.",
        ChoicesFrom = "Coterie.Formats.Registry.GraphFormats.ReadableNames, Coterie.Formats")]
    public string? InputFormat { get; init; }

    [Id(2), Option("Ignore the file's weights.")]
    public bool Unweighted { get; init; }

    [Id(3), Option("The table's first row is a header.")]
    public bool? Header { get; init; }

    [Id(4), Option("What stands between the table's cells.", Choices = ["comma", "semicolon", "tab", "bar", "space"])]
    public string? Separator { get; init; }

    [Id(5), Option("The column with one end of each edge, by name or by number from 1.")]
    public string? SourceColumn { get; init; }

    [Id(6), Option("The column with the other end.")]
    public string? TargetColumn { get; init; }

    [Id(7), Option("The column or field with the weights.")]
    public string? WeightColumn { get; init; }

    [Id(8), Option(AttributeOptions.TypesHelp)]
    public string? AttributeTypes { get; init; }

    [Id(9), Option(AttributeOptions.TermSeparatorHelp)]
    public string? TermSeparator { get; init; }

    [Id(10), Option("Build no community index. The search auto then works from the seeds' surroundings alone.")]
    public bool NoIndex { get; init; }
}
