using Coterie.Formats;

namespace Coterie.Tests.Formats;

/// <summary>Tables that are no list of edges, and lists of edges that look like such tables.</summary>
public class TableLayoutTests
{
    [Theory]
    [InlineData("0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0", "1-2 1-3 2-3 3-4")]
    [InlineData("# a path\n0.0e+00 2.5e+00 0.0e+00\n2.5e+00 0.0e+00 1.0e+00\n0.0e+00 1.0e+00 0.0e+00", "1-2:2.5 2-3:1")]
    [InlineData("3\n0 4 0\n1 0 2\n0 0 0", "1-2:5 2-3:2")]
    [InlineData("0\n2 0\n0 3 0\n1 0 0 0", "1-2:2 1-4:1 2-3:3")]
    [InlineData(";a;b;c\na;0;1,5;0\nb;1,5;0;2\nc;0;2;0", "a-b:1.5 b-c:2")]
    [InlineData("name,a,b,c\nc,0,2,-\na,-,7,0\nb,7,-,2", "a-b:7 b-c:2")]
    [InlineData("Who meets whom\n\n,a,b,c\na,,x\nb,x,,x\nc,,x", "a-b b-c")]
    [InlineData(",a,b,c\na\nb,2\nc,0,3", "a-b:2 b-c:3")]
    [InlineData("\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0", "a-b b-c")]
    [InlineData("a,b,c\n0,1,0\n1,0,1\n0,1,0", "a-b b-c")]
    [InlineData("a 0 1 0\nb 1 0 1\nc 0 1 0", "a-b b-c")]
    [InlineData(",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0", "0-1 1-2")]
    [InlineData("0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0", "0-1 1-2 2-3")]
    [InlineData(",V1,V2,V3\n1,0,1,0\n2,1,0,1\n3,0,1,0", "1-2 2-3")]
    [InlineData(",Ann.Lee,X2b,c\nAnn Lee,0,1,0\n2b,0,0,1\nc,0,0,0", "2b-Ann Lee 2b-c")]
    [InlineData(",#a,#b,#c\n#a,0,1,0\n#b,1,0,1\n#c,0,1,0", "#a-#b #b-#c")]
    [InlineData(",source,target,x\nsource,0,1,0\ntarget,1,0,1\nx,0,1,0", "source-target target-x")]
    [InlineData(",x,y,z\na,1,0,0\nb,1,1,0\nc,0,0,1", "a-x b-x b-y c-z")]
    [InlineData("plant,bee,fly,moth,Total\nsage,4,0,0,4\nrue,0,2,1,3\nTotal,4,2,1,7", "bee-sage:4 fly-rue:2 moth-rue:1")]
    [InlineData(",1,2,3,4\n1,1,0,0,1\n2,0,1,1,0", "L1-R1 L1-R4 L2-R2 L2-R3")]
    [InlineData("1 0 0 1 0\n0 1 0 0 1", "L1-R1 L1-R4 L2-R2 L2-R5")]
    [InlineData("1 2 3 4\n2 5\n3\n4 5", "1-2 1-3 1-4 2-5 4-5")]
    [InlineData("a;b;c\nb;c\nc;d;e\nd", "a-b a-c b-c c-d c-e")]
    [InlineData("a;b\nb;c;d\ne\nf;a;g;h", "a-b a-f b-c b-d f-g f-h")]
    [InlineData("id,pick1,pick2,pick3\n1,2,3,4\n2,3,,\n3,4,1,", "1-2 1-3 1-4 2-3 3-4")]
    [InlineData("1: 2\n2: 3", "1-2 2-3")]
    [InlineData("1: 2 3\n2: 3\n3:", "1-2 1-3 2-3")]
    [InlineData("a -> b, c\nb -> c", "a-b a-c b-c")]
    [InlineData("node\tfriends\n1\t2,3\n2\t3\n3\t4,5", "1-2 1-3 2-3 3-4 3-5")]
    [InlineData("oak pp yew fir\nyew pp elm\nash\nfir pd elm", "elm-fir elm-yew fir-oak oak-yew")]
    [InlineData("uk aids us\nus sues uk\nuk visits eu\nus taxes eu", "eu-uk eu-us uk-us")]
    [InlineData("1\tcites\t2\n2\tcites\t3", "1-2 2-3")]
    [InlineData("oak pp yew 0.5\nyew pp elm 2", "elm-yew:2 oak-yew:0.5")]
    [InlineData("0 1 2\n1 2 3\n2 3 4", "0-1:2 1-2:3 2-3:4")]
    [InlineData(",0,1\n0,0,1\n1,0,2\n2,0,3", "0-1 0-2 0-3")]
    [InlineData(",u,v,weight\n0,0,1,2\n1,0,2,3\n2,1,2,4", "0-1:2 0-2:3 1-2:4")]
    [InlineData("1 tea 5\n2 jam 3\n3 tea 1\n3 pie 5", "1-tea:5 2-jam:3 3-pie:5 3-tea:1")]
    public void A_table_is_read_in_the_layout_that_explains_it(string text, string edges) =>
        Assert.Equal(edges, PlainGraph.Read(text).Summary);

    [Theory]
    [InlineData("g.sif", "A 1 B\nB -1 C", "A-B B-C")]
    [InlineData("g.sif", "a b 2\nb c 3", "a-b:2 b-c:3")]
    [InlineData("g.adjlist", "# by NetworkX\n1 2 3\n2 3", "1-2 1-3 2-3")]
    public void An_extension_counts_unless_the_cells_speak_against_it(string name, string text, string edges) =>
        Assert.Equal(edges, PlainGraph.Read(text, name).Summary);

    [Theory]
    [InlineData("1 2 3\n2 4\n3 4 5", "adjacency", "1-2 1-3 2-4 3-4 3-5")]
    [InlineData("1 2\n2 3\n3 4 5 6", "adjacency", "1-2 2-3 3-4 3-5 3-6")]
    [InlineData("1 2 3\n2 3 1\n3 1 2", "matrix", "1-2:2 1-3:3 2-3:1")]
    [InlineData("1 x 2\n2 x 3", "edges", "1-x:2 2-x:3")]
    public void A_note_or_a_refusal_names_the_flag_of_the_other_reading(string text, string format, string edges)
    {
        string said = Record.Exception(() => PlainGraph.Read(text))?.Message ?? string.Concat(PlainGraph.Read(text).Notes);
        Assert.Contains($"--input-format {format} reads", said);
        Assert.Equal(edges, PlainGraph.Read(text, hints: new() { Format = format }).Summary);
    }

    [Theory]
    [InlineData("oak pp yew\nyew pp fir", "fir-yew oak-yew")]
    [InlineData(",a,b,c\na,0,-2,0\nb,-2,0,3\nc,0,3,0", "a-b b-c")]
    public void Ignoring_weights_keeps_the_layout(string text, string edges) =>
        Assert.Equal(edges, PlainGraph.Read(text, hints: new() { Unweighted = true }).Summary);

    [Theory]
    [InlineData(",a,b,c\na,0,1,0\nb,1,0,oops\nc,0,1,0", "line 3 of g.txt: the matrix's cell 'oops' is not a number")]
    [InlineData(",a,b,c\na,0,1,0\nb,1,0,1\nc,0", "line 4 of g.txt: it has 1 value, and the matrix has 3 columns")]
    [InlineData(",a,b,c\na,0,some,0\nb,1,0,1\nc,0,1,0", "line 2 of g.txt: the matrix's cell 'some' is not a number")]
    [InlineData(",a,b\na,1,-0.5\nb,-0.5,1", "line 2 of g.txt: the weight '-0.5'")]
    public void A_broken_matrix_is_refused_with_its_place_and_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => PlainGraph.Read(text, "g.txt")).Message);

    [Theory]
    [InlineData(12, true)]
    [InlineData(40, false)]
    [InlineData(260, true)]
    public void A_random_graph_is_the_same_in_every_layout(int vertices, bool weighted)
    {
        PlainGraph graph = PlainGraph.Random(new(vertices), vertices, weighted);
        string Cells(int row) => string.Join(',', graph.Vertices.Select(column => graph.Rows[row].GetValueOrDefault(column)));
        string header = string.Join(',', graph.Vertices) + "\n";
        string labelled = string.Join('\n', graph.Vertices.Select(row => $"{row},{Cells(row)}"));
        string[] matrices = ["," + header + labelled, "id," + header + labelled, header + string.Join('\n', graph.Vertices.Select(Cells))];
        Assert.All(matrices, text => Assert.Equal(graph.Summary, PlainGraph.Read(text).Summary));

        graph.Weighted = false;
        string lists = string.Join('\n', graph.Vertices.Select(row => string.Join(' ', graph.Rows[row].Keys.Prepend(row))));
        Assert.Equal(graph.Summary, PlainGraph.Read(lists).Summary);
    }
}
