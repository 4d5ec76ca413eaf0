using Coterie.Cli.Output;
using Coterie.Contracts.Options;
using Coterie.Formats;
using static Coterie.Cli.Tables.TextTables;

namespace Coterie.Cli.Tables;

internal static class GraphTables
{
    public static void WriteOne(Destination output, GraphInfo graph)
    {
        DegreeSummary degrees = graph.Degrees;
        IEnumerable<string> attributes = graph.Attributes
            .GroupBy(attribute => Show(attribute.Type), attribute => Show(attribute.Name))
            .Select(names => $"{names.Key}: {SafeText.Shorten(string.Join(", ", names), 300)}");
        output.WriteRows(
        [
            ["graph", $"{Show(graph.Name)}, version {Show(graph.Version)}"],
            ["vertices", Show(graph.Vertices) + (degrees.Isolated > 0 ? $" ({Show(degrees.Isolated)} without edges)" : "")],
            ["edges", Show(graph.Edges)],
            ["weighted", Show(graph.Weighted)],
            ["degree", $"min {Show(degrees.Min)}, median {Show(degrees.Median)}, mean {Show(degrees.Mean)}, max {Show(degrees.Max)}"],
            .. DescribeReading(graph),
            .. attributes.Select((line, index) => new[] { index == 0 ? "attributes" : "", line }),
            .. graph.Notes.Select(note => new[] { "note", Show(note) }),
        ]);
    }

    public static void WriteMany(Destination output, IReadOnlyList<GraphInfo> graphs) =>
        output.WriteRows([["name", "version", "vertices", "edges", "weighted", "created", "stored"], .. graphs.Select(RowOf)]);

    public static void WriteRetention(Destination output, Retention retention) =>
        output.WriteRows([.. Field.AllOf(retention).Select(rule => new[] { Label(rule.Name), Show(rule.Value) })]);

    /// <summary>The flags that would read the file so again. A plain list of edges has nothing to show.</summary>
    private static IEnumerable<string[]> DescribeReading(GraphInfo graph)
    {
        if (graph.Reading is { } reading && (reading.SourceColumn is not (null or "1") || OptionSet.ChangedAndNewer(reading).Any()))
        {
            IEnumerable<string> flags =
                from changed in OptionSet.Changed(reading)
                select changed.Value is true ? changed.Option.Flag : $"{changed.Option.Flag} {Quote(changed.Option.Show(changed.Value))}";
            yield return ["read with", Show(string.Join(' ', flags))];
        }

        if (graph.NewestTime is { } newest)
        {
            yield return ["newest row", Show(newest)];
        }
    }

    private static string Quote(string value) =>
        value.All(char.IsLetterOrDigit) ? value : $"'{value.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string[] RowOf(GraphInfo graph) =>
    [
        Show(graph.Name), Show(graph.Version), Show(graph.Vertices), Show(graph.Edges), Show(graph.Weighted), Show(graph.Created),
        ShowBytes(graph.StoredBytes),
    ];
}
