using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>How to read a graph file. Whatever is left out is worked out from the file, and guesses appear in the graph's notes.</summary>
[GenerateSerializer, Immutable, Alias("coterie.reading-options")]
public record ReadingOptions : IConstrainedOptions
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

    [Id(11), Option("Read only the rows that meet this condition, such as: type = wire and amount >= 1000.", Kernels = 3)]
    public string? Where { get; init; }

    [Id(12)]
    [Option(
        "What the rows of one pair make. By default their weights add up, and rows without weights make one edge of weight 1.",
        Choices = ["sum", "count", "max", "last"],
        Kernels = 3)]
    public string? Repeats { get; init; }

    [Id(13), Option("What becomes of a row that cannot be read. By default it is refused.", Choices = ["refuse", "skip"], Kernels = 3)]
    public string? BadRows { get; init; }

    [Id(14), Option("The two ends are different kinds of thing, even where their names are equal. Names become COLUMN:name.", Kernels = 3)]
    public bool TwoMode { get; init; }

    [Id(15), Option("The column with the time of each row.", Kernels = 3)]
    public string? TimeColumn { get; init; }

    [Id(16), Option("Keep only the rows whose time is after the newest time less this span, such as 30d or 12h.", Kernels = 3)]
    public string? Window { get; init; }

    [Id(17), Option("Whether the day or the month comes first in a time such as 03/04/2026.", Choices = ["dmy", "mdy"], Kernels = 3)]
    public string? DateOrder { get; init; }

    [Id(18), Option("Give the vertices the attributes that they have in the graph's latest version.", Kernels = 3)]
    public bool KeepAttributes { get; init; }

    string? IConstrainedOptions.FindContradiction() => this switch
    {
        { Window: not null } when Quantities.ParseSpan(Window) is null =>
            $"--window must be a span of time with its unit (s, min, h, d or w), such as 30d, not {OptionInfo.Shorten(Window)}.",
        { Window: not null, TimeColumn: null } => "--window needs --time-column, which says where the times are.",
        { Repeats: "max" or "last", Unweighted: true } => $"--repeats {Repeats} chooses among weights, which --unweighted ignores.",
        { Repeats: "count", WeightColumn: not null } => "--repeats count makes the weights, so --weight-column has no use.",
        _ => null,
    };
}
