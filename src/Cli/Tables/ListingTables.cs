using Coterie.Cli.Output;

namespace Coterie.Cli.Tables;

/// <summary>Pages of vertices and of communities. A column that no row has a value in is left out.</summary>
internal static class ListingTables
{
    public static void WriteVertices(Destination output, VertexTable table)
    {
        IEnumerable<string> attributes = table.Rows.SelectMany(row => row.Attributes.Keys).Distinct();
        Column<VertexRow>[] columns =
        [
            new("rank", row => row.Standing?.Rank),
            new("vertex", row => row.Name),
            new("degree", row => row.Degree),
            new("weight", row => row.Weight),
            new("score", row => row.Standing?.Score),
            new("inside", row => row.Standing?.WeightInside),
            new("outside", row => row.Standing?.WeightOutside),
            new("confidence", row => row.Standing?.Confidence),
            new("communities", row => row.Communities),
            .. attributes.Select(name => new Column<VertexRow>(name, row => row.Attributes.GetValueOrDefault(name))),
            new("links", row => row.Links?.Select(link => $"{link.Vertex} ({TextTables.Show(link.Weight)})")),
            new("ties", row => row.Ties?.Select(tie => $"{tie.Community.Id} ({TextTables.Show(tie.Weight)})")),
            new("levels", row => row.Levels?.Select(community => $"{community.Level}:{community.Id}")),
        ];
        Write(output, table.Rows, table.Total, columns);
        Column<ValueCount>[] counts = [new("value", count => count.Value), new("vertices", count => count.Vertices)];
        WriteRows(output, table.Tally ?? [], counts);
    }

    public static void WriteCommunities(Destination output, CommunityListing listing)
    {
        Column<Community>[] columns =
        [
            new("level", row => row.Level),
            new("id", row => row.Id),
            new("size", row => row.Size),
            new("inside", row => row.InternalWeight),
            new("outside", row => row.BoundaryWeight),
            new("conductance", row => row.Conductance),
            new("stability", row => row.Stability),
            new("name", row => row.Name),
            new("first members", row => row.Members),
        ];
        Write(output, listing.Rows, listing.Total, columns);
    }

    private static void Write<TRow>(Destination output, TRow[] rows, int total, Column<TRow>[] columns)
    {
        WriteRows(output, rows, columns);
        output.WriteLine($"{TextTables.Show(rows.Length)} of {TextTables.Show(total)}");
    }

    private static void WriteRows<TRow>(Destination output, TRow[] rows, Column<TRow>[] columns)
    {
        Column<TRow>[] shown = Array.FindAll(columns, column => rows.Any(row => column.Read(row) is not null));
        if (shown.Length > 0)
        {
            string[] titles = Array.ConvertAll(shown, column => TextTables.Show(column.Title));
            output.WriteRows([titles, .. rows.Select(row => Array.ConvertAll(shown, column => TextTables.Show(column.Read(row))))]);
        }
    }

    private sealed record Column<TRow>(string Title, Func<TRow, object?> Read);
}
