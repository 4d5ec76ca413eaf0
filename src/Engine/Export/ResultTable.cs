using Coterie.Formats.Attributes;
using Coterie.Formats.Tables;

namespace Coterie.Engine.Export;

/// <summary>
/// A result as CSV or TSV: a row for each member, which joins onto a table of vertices; or without members, a row for
/// each community.
/// </summary>
internal static class ResultTable
{
    private delegate string Cell(Community community, int member);

    public static async Task WriteAsync(
        LongAnswer answer, string format, bool ofMembers, IAsyncEnumerable<Community> communities, IAsyncEnumerable<string> unassigned)
    {
        RowWriter rows = answer.StartTable(format);
        await using IAsyncEnumerator<Community> each = communities.GetAsyncEnumerator();
        bool hasMore = await each.MoveNextAsync();
        HashSet<string> central = [];
        (string Title, Cell Cell)[] columns = [.. Columns(ofMembers, hasMore ? each.Current : null, central)];
        rows.Row(Array.ConvertAll(columns, column => column.Title));
        for (; hasMore; hasMore = await each.MoveNextAsync())
        {
            central.UnionWith(each.Current.Central ?? []);
            for (int member = 0; member < (each.Current.Members?.Count ?? 1); member++)
            {
                foreach ((_, Cell cell) in columns)
                {
                    rows.Cell(cell(each.Current, member));
                }

                rows.EndRow();
                await answer.SendIfFullAsync();
            }

            central.ExceptWith(each.Current.Central ?? []);
        }

        await foreach (string vertex in unassigned)
        {
            rows.Row([vertex, .. Enumerable.Repeat("", columns.Length - 1)]);
            await answer.SendIfFullAsync();
        }

        await answer.SendAsync();
    }

    /// <param name="first">All communities of a result have the same fields.</param>
    /// <param name="central">Those of the community that is being written.</param>
    private static IEnumerable<(string, Cell)> Columns(bool ofMembers, Community? first, HashSet<string> central) =>
        from column in new (string Title, bool IsWanted, Cell Cell)[]
        {
            ("vertex", ofMembers, (community, member) => community.Members![member]),
            ("community", true, (community, _) => $"{community.Id}"),
            ("size", !ofMembers, (community, _) => $"{community.Size}"),
            ("strength", first?.Strengths is not null, (community, member) => $"{community.Strengths?[member]}"),
            ("probability", first?.Probability is not null, (community, _) => $"{community.Probability}"),
            ("name", first?.Name is not null, (community, _) => community.Name!),
            ("central", first?.Name is not null && ofMembers, (community, member) => Show(central.Contains(community.Members![member]))),
            ("central", first?.Name is not null && !ofMembers, (community, _) => TermList.Write(community.Central!)),
            ("keys", first?.Name is not null && !ofMembers, (community, _) => string.Join("; ", community.Keys!.Select(ShowKey))),
            ("level", first?.Level is not null, (community, _) => $"{community.Level}"),
            ("parent", first?.Level is not null || !ofMembers, (community, _) => $"{community.Parent}"),
            ("internalWeight", !ofMembers, (community, _) => $"{community.InternalWeight}"),
            ("boundaryWeight", !ofMembers, (community, _) => $"{community.BoundaryWeight}"),
            ("conductance", !ofMembers, (community, _) => $"{community.Conductance}"),
            ("stability", first?.Stability is not null, (community, _) => $"{community.Stability}"),
            ("confidence", first?.Confidences is not null, (community, member) => $"{community.Confidences?[member]}"),
            ("shares", first?.Shares is not null && !ofMembers, (community, _) => string.Join("; ", community.Shares!.Select(ShowShare))),
        }
        where column.IsWanted
        select (column.Title, column.Cell);

    private static string Show(bool value) => value ? "true" : "false";

    private static string ShowKey(KeyValuePair<string, object> key) => $"{key.Key} = {AttributeValue.Show(key.Value)}";

    private static string ShowShare(KeyValuePair<string, object> share) => share.Value is IReadOnlyDictionary<string, int> counts
        ? $"{share.Key} = {string.Join(" + ", counts.Select(value => $"{value.Key} ({value.Value})"))}"
        : ShowKey(share);
}
