using Coterie.Cli.Output;
using Coterie.Formats;
using static Coterie.Cli.Tables.TextTables;

namespace Coterie.Cli.Tables;

/// <summary>One search, in full.</summary>
internal sealed class SearchReport(Destination output) : SearchResultWriter
{
    public override void Write(SearchOutcome outcome)
    {
        SearchResult result = outcome.Result!;
        string subject = $"{FirstNames(result.Seeds, 40)} by {Show(result.Method)}";
        if (result.Status == SearchStatus.NotFound)
        {
            output.WriteLine($"No community of {subject}: the method found no set with these seeds that fits its definition.");
            return;
        }

        string limit = result.Status == SearchStatus.LimitReached ? " (the best so far: --max-size or --effort stopped the search)" : "";
        output.WriteLine($"Community of {subject}: {SafeText.Count(result.Size, "member")}{limit}");
        output.WriteLine();
        output.WriteNames(result.Members);
        output.WriteLine();
        List<Field> details = Field.AllOf(result.Details);
        output.WriteRows(
        [
            ["internal edges", Show(result.InternalEdges)],
            ["boundary edges", Show(result.BoundaryEdges)],
            ["density", Show(result.Density)],
            ["conductance", Show(result.Conductance)],
            .. result.Excluded is { } excluded ? [["excluded vertices", Show(excluded)]] : Array.Empty<string[]>(),
            .. details.Where(detail => !IsTable(detail))
                .Select(detail => new[] { Label(detail.Name), Show(detail.Value) })
                .Where(row => row[1].Length > 0),
        ]);
        foreach (Field table in details.Where(IsTable))
        {
            List<Field>[] rows = [.. ((IEnumerable<object>)table.Value!).Select(Field.AllOf)];
            output.WriteLine();
            output.WriteLine($"{Label(table.Name)}:");
            output.WriteRows([[.. rows[0].Select(field => Label(field.Name))], .. rows.Select(row => row.Select(Brief).ToArray())]);
        }
    }

    private static bool IsTable(Field detail) => detail.Value is IReadOnlyList<object> { Count: > 0 } rows && Field.IsRecord(rows[0]);

    private static string Brief(Field cell) => cell.Value is IReadOnlyList<string> names ? FirstNames(names, 50) : Show(cell.Value);
}
