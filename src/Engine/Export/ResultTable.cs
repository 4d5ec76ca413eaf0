using Coterie.Formats.Attributes;
using Coterie.Formats.Registry;
using Coterie.Formats.Tables;

namespace Coterie.Engine.Export;

/// <param name="Level">Null where the table has only one.</param>
internal sealed record UnassignedVertices(int? Level, IAsyncEnumerable<string> Names);

/// <summary>
/// A result as a table: a row for each member, which joins onto a table of vertices; or without members, a row for
/// each community.
/// </summary>
internal static class ResultTable
{
    private delegate string Cell(Community community, int member);

    /// <param name="samples">A community of each level, or null for one level. Those of a level all have the same fields.</param>
    /// <param name="unassigned">The vertices of each level that are in no community.</param>
    public static async Task WriteAsync(
        LongAnswer answer,
        string format,
        ResultOptions options,
        IAsyncEnumerable<Community> communities,
        IReadOnlyList<Community>? samples,
        IEnumerable<UnassignedVertices> unassigned)
    {
        await using IAsyncEnumerator<Community> each = communities.GetAsyncEnumerator();
        bool hasMore = await each.MoveNextAsync();
        HashSet<string> central = [];
        bool hasLevels = samples is not null;
        samples ??= hasMore ? [each.Current] : [];
        TableColumn[] columns = ChooseColumns(options, hasLevels, samples, central);
        TableField[] fields = Array.ConvertAll(columns, column => new TableField(column.Title, TypeOf(column.Title, options)));
        IRowWriter rows = answer.StartTable(format, fields, options.Verbatim);
        for (; hasMore; hasMore = await each.MoveNextAsync())
        {
            central.UnionWith(each.Current.Central ?? []);
            for (int member = 0; member < (each.Current.Members?.Count ?? 1); member++)
            {
                foreach (TableColumn column in columns)
                {
                    rows.Cell(column.Cell(each.Current, member));
                }

                rows.EndRow();
                await answer.SendIfFullAsync();
            }

            central.ExceptWith(each.Current.Central ?? []);
        }

        foreach ((int? level, IAsyncEnumerable<string> vertices) in unassigned)
        {
            string[] cells = Array.ConvertAll(columns, column => column.Title == "level" ? $"{level}" : "");
            await foreach (string vertex in vertices)
            {
                cells[0] = vertex;
                rows.Row(cells);
                await answer.SendIfFullAsync();
            }
        }

        rows.Finish();
        await answer.SendAsync();
    }

    private static CellType TypeOf(string title, ResultOptions options) => title switch
    {
        "community" or "size" or "level" or "parent" => CellType.Count,
        "vertex" or "name" or "keys" or "shares" => CellType.Text,
        "central" => options.Members ? CellType.Flag : CellType.Text,
        _ => CellType.Number,
    };

    /// <summary>Programs read cells by their places, so the columns from the level on come only when asked for.</summary>
    /// <param name="central">Those of the community that is being written.</param>
    private static TableColumn[] ChooseColumns(
        ResultOptions options, bool hasLevels, IReadOnlyList<Community> samples, HashSet<string> central)
    {
        bool ofMembers = options.Members;
        bool hasFigures = options.Figures || (hasLevels && !ofMembers);
        bool isDescribed = samples.Any(sample => sample.Name is not null);
        TableColumn[] all =
        [
            new("vertex", ofMembers, (community, member) => community.Members![member]),
            new("community", true, (community, _) => $"{community.Id}"),
            new("size", !ofMembers, (community, _) => $"{community.Size}"),
            new("strength", Has(sample => sample.Strengths), (community, member) => $"{community.Strengths?[member]}"),
            new("probability", Has(sample => sample.Probability), (community, _) => $"{community.Probability}"),
            new("name", isDescribed, (community, _) => community.Name ?? ""),
            new("central", isDescribed && ofMembers, ShowWhetherCentral),
            new("central", isDescribed && !ofMembers, (community, _) => community.Central is { } names ? TermList.Write(names) : ""),
            new("keys", isDescribed && !ofMembers, (community, _) => ShowAll(community.Keys, ShowKey)),
            new("level", hasLevels, (community, _) => $"{community.Level}"),
            new("parent", hasLevels || hasFigures, (community, _) => $"{community.Parent}"),
            new("internalWeight", hasFigures, (community, _) => $"{community.InternalWeight}"),
            new("boundaryWeight", hasFigures, (community, _) => $"{community.BoundaryWeight}"),
            new("conductance", hasFigures, (community, _) => $"{community.Conductance}"),
            new("stability", Has(sample => sample.Stability), (community, _) => $"{community.Stability}"),
            new("confidence", Has(sample => sample.Confidences), (community, member) => $"{community.Confidences?[member]}"),
            new("shares", Has(sample => sample.Shares) && hasFigures, (community, _) => ShowAll(community.Shares, ShowShare)),
        ];
        return Array.FindAll(all, column => column.IsWanted);

        bool Has(Func<Community, object?> field) => samples.Any(sample => field(sample) is not null);

        string ShowWhetherCentral(Community community, int member) =>
            community.Central is null ? "" : Show(central.Contains(community.Members![member]));
    }

    private static string ShowAll(IReadOnlyDictionary<string, object>? values, Func<KeyValuePair<string, object>, string> show) =>
        values is null ? "" : string.Join("; ", values.Select(show));

    private static string Show(bool value) => value ? "true" : "false";

    private static string ShowKey(KeyValuePair<string, object> key) => $"{key.Key} = {AttributeValue.Show(key.Value)}";

    private static string ShowShare(KeyValuePair<string, object> share) => share.Value is IReadOnlyDictionary<string, int> counts
        ? $"{share.Key} = {string.Join(" + ", counts.Select(value => $"{value.Key} ({value.Value})"))}"
        : ShowKey(share);

    private sealed record TableColumn(string Title, bool IsWanted, Cell Cell);
}
