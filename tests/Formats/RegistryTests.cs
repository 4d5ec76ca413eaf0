using Coterie.Formats;
using Coterie.Formats.Containers;
using Coterie.Formats.Graphs;
using Coterie.Formats.Registry;

namespace Coterie.Tests.Formats;

public class RegistryTests
{
    [Fact]
    public void Every_descriptor_is_registered_once()
    {
        IEnumerable<Type> declared = typeof(GraphFormat).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(GraphFormat)) && !type.IsAbstract);
        Assert.Equal(declared.Select(type => type.Name).Order(), GraphFormats.All.Select(format => format.GetType().Name).Order());
    }

    [Fact]
    public void No_two_formats_share_a_name_or_an_extension()
    {
        Assert.Distinct(GraphFormats.All.Select(format => format.Name));
        Assert.Distinct(GraphFormats.All.SelectMany(format => format.Extensions));
    }

    [Fact]
    public void The_released_choices_keep_their_order()
    {
        AssertInOrder("edges csv tsv gml graphml gexf pajek metis mtx dot json parquet excel", GraphFormats.ReadableNames);
        AssertInOrder("csv tsv edges gml graphml gexf pajek metis mtx dot json parquet", GraphFormats.WritableNames);
        AssertInOrder("gexf graphml gml dot", GraphFormats.MarkedGraphNames);
        Assert.DoesNotContain("konect", GraphFormats.ReadableNames);
        Assert.DoesNotContain("json", GraphFormats.MarkedGraphNames);

        static void AssertInOrder(string released, string[] names) =>
            Assert.Equal(released.Split(' '), names.Intersect(released.Split(' ')));
    }

    [Fact]
    public void What_a_format_writes_is_detected_and_read_back()
    {
        PlainGraph graph = PlainGraph.Of("1 2 2, 2 3 0.5, 3 4 7");
        Assert.All(GraphFormats.All.Where(format => format.CanWrite), format =>
        {
            using UnpackedFile file = new(new MemoryStream(graph.Write(format.Name)), "g." + format.Extensions[0], new());
            PlainGraph read = new() { Weighted = true };
            Assert.Equal(new(format.Name, Weighted: true), GraphReader.Read(file, new(), read));
            Assert.Equal(graph.Summary, read.Summary);
        });
    }

    [Theory]
    [InlineData("g.csv", "graph [ ]", "gml")]
    [InlineData("g.gml", "digraph { }", "dot")]
    [InlineData("g.gml", "a b", "gml")]
    [InlineData("g.net", "a b", "edges")]
    [InlineData("g.mtx", "1 2", "edges")]
    [InlineData("g.xls", "a\tb", "edges")]
    [InlineData("g.xlsx", "{\"links\":[]}", "json")]
    [InlineData("g.txt", "%%MatrixMarket\n*Vertices 1", "mtx")]
    [InlineData("g.txt", "% bip\n*Vertices 1", "konect")]
    [InlineData("g.txt", "% bipartite\n*Vertices 1", "pajek")]
    [InlineData("g.txt", "graph theory {'weight': 2}", "edges")]
    [InlineData("g.xml", "<?xml version=\"1.0\"?>\n<gexf/>", "gexf")]
    [InlineData("g.edges", "% a path\n3 2\n2\n1 3\n2\n", "metis")]
    [InlineData("g.csv", "3 2\n2\n1 3\n2\n", "csv")]
    [InlineData("g.txt", "3 3\n2 3\n1 3\n1 2\n", "edges")]
    [InlineData("g.graph", "3 3\n2 3\n1 3\n1 2\n", "metis")]
    public void The_format_with_the_best_evidence_is_chosen(string name, string text, string expected)
    {
        using UnpackedFile file = new(Files.Stream(text), name, new());
        Assert.Equal(expected, FormatDetector.Detect(file, new()).Name);
    }

    [Theory]
    [InlineData("g.xlsx", null, "it is not the xlsx file that its name says")]
    [InlineData("g.pq", null, "it is not the pq file that its name says")]
    [InlineData("g.txt", "excel", "it is not in the format excel")]
    public void Text_is_not_taken_for_a_binary_table(string name, string? format, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => PlainGraph.Read("a b", name, new() { Format = format })).Message);
}
