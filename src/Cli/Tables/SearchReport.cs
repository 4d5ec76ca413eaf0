using System.Globalization;
using Coterie.Cli.Output;
using Coterie.Formats;
using static Coterie.Cli.Tables.TextTables;

namespace Coterie.Cli.Tables;

/// <summary>One search, in full.</summary>
internal sealed class SearchReport(Destination output) : SearchResultWriter
{
    private const int WidestName = 60;

    // Of a longer path, only so many names are shown at each end.
    private const int PathEnds = 3;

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
        string side = result.Side is null ? "" : $" on the side {SafeText.Quote(result.Side)}";
        output.WriteLine($"Community of {subject}: {SafeText.Count(result.Size, "member")}{side}{limit}");
        output.WriteLine();
        WriteDescription(result);
        WriteMembers(result);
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

    private static string[] RowOf(MemberEvidence member) =>
    [
        Show(member.Rank),
        SafeText.Shorten(member.Vertex, WidestName),
        member.Score.ToString("0.00", CultureInfo.InvariantCulture),
        Show(member.WeightInside),
        Show(member.WeightOutside),
        ShowPath(member.Path),
    ];

    private static string ShowPath(IReadOnlyList<string> path)
    {
        IEnumerable<string> steps = path.Select(name => SafeText.Shorten(name, WidestName));
        int between = path.Count - (2 * PathEnds);
        return path.Count switch
        {
            0 => "none",
            1 => "seed",
            _ when between < 2 => string.Join(" > ", steps),
            _ => string.Join(" > ", [.. steps.Take(PathEnds), $"({between:N0} more)", .. steps.TakeLast(PathEnds)]),
        };
    }

    private void WriteDescription(SearchResult result)
    {
        if (result.Name is null)
        {
            return;
        }

        Community described =
            new(0, result.Size, null) { Name = result.Name, Central = result.Central, Keys = result.Keys, Shares = result.Shares };
        IEnumerable<string> name = DescriptionRows.Labelled("name", [Show(result.Name)]);
        foreach (string line in name.Concat(DescriptionRows.Of(described, LineWidth - DescriptionRows.LabelWidth)))
        {
            output.WriteLine(line);
        }

        output.WriteLine();
    }

    private void WriteMembers(SearchResult result)
    {
        if (result.Evidence is { } evidence)
        {
            output.WriteRows([["rank", "member", "score", "weight inside", "weight outside", "path"], .. evidence.Select(RowOf)]);
        }
        else
        {
            output.WriteNames(result.Members);
        }
    }
}
