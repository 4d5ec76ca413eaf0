using Coterie.Cli.Output;
using static Coterie.Cli.Tables.TextTables;

namespace Coterie.Cli.Tables;

internal static class PreviewTable
{
    public static void Write(Destination output, FilePreview preview)
    {
        output.WriteRows(
        [
            ["format", preview.Format],
            ["weighted", Show(preview.Weighted)],
            ["read", preview.Complete ? "the whole file" : "only the start"],
            .. preview.Notes.Select(note => new[] { "note", Show(note) }),
        ]);
        if (preview.Columns.Count > 0)
        {
            output.WriteLine();
            output.WriteRows([["column", "name", "role"], .. preview.Columns.Select(RowOf)]);
        }

        output.WriteLine();
        int width = preview.Weighted ? 3 : 2;
        string[][] edges = [["source", "target", "weight"], .. preview.Edges.Select(RowOf)];
        output.WriteRows(Array.ConvertAll(edges, row => row[..width]));
    }

    private static string[] RowOf(PreviewColumn column) => [Show(column.Number), Show(column.Name ?? ""), Show(column.Role)];

    private static string[] RowOf(Edge edge) => [Show(edge.Source), Show(edge.Target), Show(edge.Weight)];
}
