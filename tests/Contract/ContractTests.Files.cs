using System.Text;
using Parquet.Serialization;

namespace Coterie.Tests.Contract;

/// <summary>The part about previews, and about files for other programs.</summary>
public abstract partial class ContractTests
{
    [Fact]
    public async Task A_preview_has_the_format_the_roles_and_the_first_edges_and_stores_nothing()
    {
        string table = "time,to,from,weight\n" + string.Concat(Enumerable.Range(0, 10_100).Select(row => $"5,b{row},a,2\n")) + "broken";
        FilePreview preview = await Coterie.PreviewAsync(Files.Stream(table), new() { FileName = "g.csv" });
        Assert.Equal(("csv", true, false), (preview.Format, preview.Weighted, preview.Complete));
        Assert.Equal(
            [new(1, "time", ColumnRole.Unused), new(2, "to", ColumnRole.Target), new(3, "from", ColumnRole.Source),
                new PreviewColumn(4, "weight", ColumnRole.Weight)],
            preview.Columns);
        Assert.Equal(Enumerable.Range(0, 20).Select(row => new Edge("a", $"b{row}", 2)), preview.Edges);
        Assert.Equal((10, 4), (preview.Rows.Count, preview.Rows[9].Count));
        Assert.Contains("b9", preview.Rows[9]);
        Assert.DoesNotContain(await Coterie.ListGraphsAsync(), graph => graph.Name == "preview");

        FilePreview matrix = await Coterie.PreviewAsync(Files.Stream(",a,b\na,0,1\nb,1,0"));
        Assert.Equal(("matrix", true, 0), (matrix.Format, matrix.Complete, matrix.Columns.Count));
        Assert.Equal([new Edge("a", "b")], matrix.Edges);
        await FailsAsync(ErrorCodes.InvalidFile, () => Coterie.PreviewAsync(Files.Stream("p edge 2 1\ne 1 2")));
    }

    [Fact]
    public async Task Tables_are_safe_for_spreadsheets_unless_they_are_verbatim_or_Parquet()
    {
        Graph graph = await Coterie.ImportAsync(_name, [new Edge("+1 555", "@ann")]);
        Job job = await graph.StartJobAsync(new Leiden());
        await job.WaitAsync();
        ExportOptions verbatim = new() { Verbatim = true };
        Assert.Equal("source,target\n'+1 555,'@ann\n", await TextAsync(file => graph.ExportAsync(file)));
        Assert.Equal("source,target\n+1 555,@ann\n", await TextAsync(file => graph.ExportAsync(file, verbatim)));
        Assert.Equal("vertex\n+1 555\n@ann\n", await TextAsync(file => graph.ExportAttributesAsync(file, verbatim)));
        Assert.Equal("vertex,community\n'+1 555,0\n'@ann,0\n", await TextAsync(file => job.ExportAsync(file, "csv")));
        Assert.Equal(
            "vertex,community\n+1 555,0\n@ann,0\n", await TextAsync(file => job.ExportAsync(file, "csv", new() { Verbatim = true })));

        MemoryStream stored = new();
        await job.ExportAsync(stored, "parquet", new() { Figures = true });
        Assert.Equal<object?>(
            ["+1 555", 0L, null, 1.0, "@ann", 0L, null, 1.0],
            (await ParquetSerializer.DeserializeUntypedAsync(stored)).Data.SelectMany(row =>
                "vertex community parent internalWeight".Split(' ').Select(key => row.TryGetValue(key, out object? cell) ? cell : null)));

        static async Task<string> TextAsync(Func<Stream, Task> export)
        {
            MemoryStream file = new();
            await export(file);
            return Encoding.UTF8.GetString(file.ToArray());
        }
    }
}
