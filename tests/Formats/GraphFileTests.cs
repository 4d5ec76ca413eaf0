using System.Buffers;
using System.Text;
using Coterie.Formats;

namespace Coterie.Tests.Formats;

public class GraphFileTests
{
    private static readonly string[] Pieces = ["a", "7", "0", " ", ",", ";", "\t", "|", "\"", "'", "\n", "#", "%", "=", "-", "@", "&", "&amp;", "é", "東", "😀", "{", "[", "\\", "<"];

    [Theory]
    [InlineData("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]", "1-2")]
    [InlineData("Creator \"x\"\ngraph\n[ edge [ source 1 target 2 value 3 ] node [ id 1 label \"Zo&#235;e\" ] node [ id 2 label \"A&M\" graphics [ id 9 ] ] ]", "A&M-Zoëe:3")]
    [InlineData("graph [ node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] edge [ source 1 target 2 value \"kin\" ] ]", "1-2")]
    [InlineData("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 5 weight 2 ] ] # end", "1-2:2")]
    [InlineData("% a star\n5 4\n2 3 4 5\n1\n1\n1\n1\n", "1-2 1-3 1-4 1-5")]
    [InlineData("3 2 011\n9 2 5\n9 1 5 3 7\n9 2 7\n", "1-2:5 2-3:7")]
    public void Gml_and_metis_are_known_by_their_content(string text, string edges) => Assert.Equal(edges, PlainGraph.Read(text).Summary);

    [Theory]
    [InlineData("g.gml", "graph [\n node [ id 1 ]\n edge [ source 1\n target 2 ] ]", "line 4 of g.gml: the target '2'")]
    [InlineData("g.gml", "graph [\n node [ id 1 ]\n node [ id 1 ] ]", "line 3 of g.gml: the id '1'")]
    [InlineData("g.gml", "graph [\n node [ id 1 ]\n edge [ source 1", "line 3 of g.gml: the list 'edge' is not closed")]
    [InlineData("g.gml", "graph [ ] graph [ ]", "a second graph")]
    [InlineData("g.graph", "3 2\n2\n1 9\n2\n", "line 3 of g.graph: the neighbour '9'")]
    [InlineData("g.graph", "3 2\n2\n1 3\n1\n", "both of its ends")]
    [InlineData("g.graph", "2000000000 1\n2\n1\n", "ends after 2 vertices")]
    [InlineData("g.graph", "2 1\n2\n1\n1\n", "line 4")]
    [InlineData("g.txt", "<?xml version=\"1.0\"?>\n<graphml>", "it is XML")]
    [InlineData("g.txt", "%%MatrixMarket matrix coordinate\n2 2 1\n1 2", "Matrix Market")]
    [InlineData("g.txt", "*Vertices 2\n1 a", "Pajek")]
    [InlineData("g.txt", "digraph G {\n a -> b }", "DOT")]
    public void A_broken_or_foreign_file_is_refused(string name, string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => PlainGraph.Read(text, name)).Message);

    [Theory]
    [InlineData("csv")]
    [InlineData("tsv")]
    [InlineData("edges")]
    [InlineData("gml")]
    public void Awkward_names_come_back_from_every_writer(string format)
    {
        for (int trial = 0; trial < 500; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = new() { Weighted = trial % 2 == 0 };
            while (graph.Edges.Count() < 5)
            {
                graph.AddEdge(graph.AddVertex(Name(random)), graph.AddVertex(Name(random)), graph.Weighted ? Math.Pow(10, random.Next(-30, 30)) * random.Next(1, 9) / 8 : 1);
            }

            Assert.Equal(graph.Summary, PlainGraph.Read(Write(graph, format), "g." + format).Summary);
        }
    }

    [Fact]
    public void Damaged_files_give_a_graph_or_a_clear_error()
    {
        string[] samples =
        [
            "source;target;weight\n\"a;1\";b;1,5\nb;c;2\n",
            "# x\n1 2\n2 3\n3 1 {'weight': 2}\n",
            "3 2 011\n9 2 5\n9 1 5 3 7\n9 2 7\n",
            Write(PlainGraph.Of("a b 2, b c 3"), "gml"),
        ];
        (int read, int refused) = (0, 0);
        for (int trial = 0; trial < 8000; trial++)
        {
            Random random = new(trial);
            StringBuilder text = new(samples[trial % samples.Length]);
            for (int change = random.Next(1, 5); change > 0 && text.Length > 0; change--)
            {
                int place = random.Next(text.Length);
                text.Remove(place, random.Next(Math.Min(12, text.Length - place + 1))).Insert(place, random.Next(2) == 0 ? Name(random) : "");
            }

            Exception? error = Record.Exception(() => PlainGraph.Read(text.ToString(), trial % 8 == 2 ? "g.graph" : null));
            Assert.True(error is null or InputException, $"{text}\n{error}");
            _ = error is null ? read++ : refused++;
        }

        Assert.True(read > 500 && refused > 500);
    }

    private static string Name(Random random) => string.Concat(random.GetItems(Pieces, random.Next(1, 4)));

    private static string Write(PlainGraph graph, string format)
    {
        ArrayBufferWriter<byte> output = new();
        GraphWriter writer = GraphWriter.Create(format, graph.Weighted, output);
        writer.Begin();
        graph.Names.ForEach(writer.WriteVertex);
        graph.Edges.ToList().ForEach(edge => writer.WriteEdge(graph.Names[edge.Source], graph.Names[edge.Target], edge.Weight));
        writer.Finish();
        return Encoding.UTF8.GetString(output.WrittenSpan);
    }
}
