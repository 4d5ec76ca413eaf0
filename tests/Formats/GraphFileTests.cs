using System.Text;
using Coterie.Formats;

namespace Coterie.Tests.Formats;

public class GraphFileTests
{
    private static readonly string[] Pieces = ["a", "7", "0", " ", ",", ";", "\t", "|", "\"", "'", "\n", "#",
        "%", "=", "-", "@", "&", "&amp;", "é", "東", "😀", "{", "[", "\\", "<", "\u001b", "_x001B_", "N", "*"];

    [Theory]
    [InlineData("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]", "1-2")]
    [InlineData(
        "Creator \"x\"\ngraph\n[ edge [ source 1 target 2 value 3 ] " +
        "node [ id 1 label \"Zo&#235;e\" ] node [ id 2 label \"A&M\" graphics [ id 9 ] ] ]",
        "A&M-Zoëe:3")]
    [InlineData("graph [ node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] edge [ source 1 target 2 value \"kin\" ] ]", "1-2")]
    [InlineData("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 5 weight 2 ] ] # end", "1-2:2")]
    [InlineData("% a star\n5 4\n2 3 4 5\n1\n1\n1\n1\n", "1-2 1-3 1-4 1-5")]
    [InlineData("3 2 011\n9 2 5\n9 1 5 3 7\n9 2 7\n", "1-2:5 2-3:7")]
    [InlineData("""
        <graphml><key id="w" for="edge" attr.name="Weight"><default>4</default></key><key id="n" for="node" attr.name="name"/><graph>
        <edge source="n0" target="n1"/><node id="n0"><data key="n">a</data></node><node id="n1"><data key="n"><![CDATA[<b>]]></data>
        <graph><node id="n2"><data key="n">c</data></node>
        <edge source="n2" target="n0"><data key="w"> 2 </data></edge></graph></node></graph></graphml>
        """, "<b>-a:4 a-c:2")]
    [InlineData("""
        <graphml xmlns:y="y"><graph>
        <node id="1"><data key="d"><y:ShapeNode><y:NodeLabel>a<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
        <node id="2"><data key="d"><y:NodeLabel>b</y:NodeLabel></data></node><edge source="1" target="2"/></graph></graphml>
        """, "a-b")]
    [InlineData("""
        <gexf><graph><attributes class="edge"><attribute id="0" title="weight"/></attributes><nodes><node id="0" label="a"/>
        <node id="1" label="b"/></nodes><edges>
        <edge source="0" target="1"><attvalues><attvalue for="0" value="3"/></attvalues></edge></edges></graph></gexf>
        """, "a-b:3")]
    [InlineData(
        "/* x */ strict digraph \"g\" { rankdir=LR; edge [weight=2]\n a:n -> {b; \"c\" + \"d\"} // y\n" +
        " subgraph s { edge [weight=3] b -> -1.5 }\n b -> e -> a [weight=\"5\"]; e [label=<x<b/>>] }",
        "-1.5-b:3 a-b:2 a-cd:2 a-x<b/>:5 b-x<b/>:5")]
    [InlineData(
        "% x\n*Network n\n*vertices 3\n1 \"a b\" 0.1 0.2\n2 c\n3 d\n*Arcs :1 \"likes\"\n1 2 2 c Red\n*Edgeslist\n3 1 2",
        "a b-c:2 a b-d:1 c-d:1")]
    [InlineData("graph { 0 [name=a] 1 [name=b] 0 -- 1 }", "a-b")]
    [InlineData("*Vertices 3 1\n*Matrix\n0 7", "1-3:7")]
    [InlineData("%%MatrixMarket matrix array real symmetric\n3 3\n0\n5\n0\n0\n7\n0", "1-2:5 2-3:7")]
    [InlineData("%%MatrixMarket matrix array integer general\n% x\n2 2\n0\n1\n2\n0", "1-2:3")]
    [InlineData("""{"links":[{"source":0,"target":1,"value":2}],"nodes":[{"name":"a"},{"name":"b"}]}""", "a-b:2")]
    [InlineData("""
        {"elements":{"nodes":[{"data":{"id":"x"}},{"data":{"id":"y"}}],
        "edges":[{"data":{"source":"x","target":"y","weight":3}}]}}
        """, "x-y:3")]
    [InlineData("""{"graph":{"nodes":{"1":{"label":"a"},"2":{"label":"b"}},"edges":[{"source":"1","target":"2"}]}}""", "a-b")]
    [InlineData("""[["a","b",2],["b","c",{"weight":3}]]""", "a-b:2 b-c:3")]
    [InlineData("# by a tool\n*Vertices\n#id name flow\n1 \"a\" 0.5\n7 \"b\" 0.5\n*Links 1\n1 7 0.25", "a-b:0.25")]
    [InlineData("*Network \"n\"\n*Description \"d\"\n*Vertices 2\n1 a\n2 b\n*Edges\n1 2 near", "a-b")]
    [InlineData("*Vertices 3\n0 a\n1 b\n2 c\n*Bipartite 2\n0 2 4\n1 2 5", "a-c:4 b-c:5")]
    [InlineData("*Vertices 3\n1 a [1-3, 7]\n2 b\n3 c\n*Arcs\n1 2 [1-3, 7]\n2 3 2 [4-*]", "a-b:1 b-c:2")]
    [InlineData("*partition p\n*vertices 2\n1\n1\n*network n\n*Date \"x\"\n*vertices 2\n1 a\n2 b\n*arcs\n1 2", "a-b")]
    [InlineData("From a book\n*Vertices 2\n1 \"a \"x\", y\"\n2 \"b\n*Edges\n1 2", "a \"x\", y-b")]
    [InlineData("dl n=2 labels embedded data:\nann bo\nAnn 0 1\nBo 1 0", "ann-bo")]
    [InlineData("*Links\n4 9\n9 0", "0-9 4-9")]
    [InlineData("graph { subgraph s { edge [weight=3] x } subgraph s { y -- z } w -- subgraph s {} }", "w-x:1 w-y:1 w-z:1 y-z:3")]
    [InlineData("strict graph { a -- b [weight=4]; edge [weight=9]; b -- a; a -- c; c -- a [weight=2] }", "a-b:4 a-c:2")]
    [InlineData("strict digraph { a -> b [weight=4]; b -> a [weight=1]; a -> b [weight=2] }", "a-b:3")]
    [InlineData("graph { a; node [label=\"v\\N\"]; b; { node [label=x] c } a -- b -- c -- d }", "a-vb vb-x vd-x")]
    [InlineData("""{"nodes":[{"id":"NaN \" NaN","x":NaN},{"id":"b","x":-Infinity}],"links":[["NaN \" NaN","b"]]}""", "NaN \" NaN-b")]
    [InlineData("""[{"u":"a","v":"b","weight":2}]""", "a-b:2")]
    [InlineData("{\"from\":1,\"to\":2,\"value\":3}\n{\"from\":2,\"to\":3}\n", "1-2:3 2-3:1")]
    [InlineData("{\"time\":5,\"user\":\"a\",\"item\":\"b\"}\n{\"time\":6,\"user\":\"c\",\"item\":\"b\"}", "a-b b-c")]
    [InlineData("[\"a\",\"b\",2]\n[\"b\",\"c\",3]", "a-b:2 b-c:3")]
    [InlineData("""
        {"type":"node","id":"0","labels":["User"],"properties":{"name":"a"}}
        {"type":"node","id":"1","labels":["User"],"properties":{"name":"b"}}
        {"id":"0","type":"relationship","label":"KNOWS","properties":{"weight":4},"start":{"id":"0"},"end":{"id":"1"}}
        """, "a-b:4")]
    [InlineData("_id,_labels,name,_start,_end,_type,name,weight\n0,:U,a,,,,,\n1,:U,b,,,,,\n,,,0,1,KNOWS,x,2", "a-b:2")]
    [InlineData(
        "DL N=3\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nLABELS:\nAnn Lee\nBo\nCy\nDATA:\n0 2 0 2\n0 3 0 3 0", "Ann Lee-Bo:2 Bo-Cy:3")]
    [InlineData("dl n 3 format lowerhalf diagonal absent\nlabels: a,b,c\ndata:\n1\n0 1", "a-b b-c")]
    [InlineData("dl n=3, format=el1\nlabels embedded:\ndata:\n\"a x\" b 2\nb c", "a x-b:2 b-c:1")]
    [InlineData("dl n=4 format=nodelist1 data:\n1 2 3\n4 1", "1-2 1-3 1-4")]
    [InlineData("dl nr=2 nc=3\nlabels embedded\ndata:\n x y z\na 1 0 1\nb 0 1 0", "a-x a-z b-y")]
    [InlineData("dl nr=2 nc=2 format=edgelist2\ndata:\n1 1\n2 1", "L1-R1 L2-R1")]
    [InlineData("dl n=2 nm=2\nmatrix labels:\nx,y\ndata:\n0 1\n1 0\n0 5\n5 0", "1-2:6")]
    [InlineData("DL AA\nDL N\nN AA", "AA-DL AA-N DL-N")]
    [InlineData(
        "nodedef>name VARCHAR,label VARCHAR\n1,'Doe, J'\n2,\"O'Hara\"\n3,'it's'\nedgedef>node1,node2,weight DOUBLE default 4\n1,2,1.5\n2,3",
        "Doe, J-O'Hara:1.5 O'Hara-it's:4")]
    [InlineData("# a\nb 2\nc\n# b\nc 3\n# lone\n", "a-b:2 a-c:1 b-c:3")]
    [InlineData("# edges\n1 2\n2 3\n# more\n3 4", "1-2 2-3 3-4")]
    [InlineData("1 2\n2 3\n3 1\n#\n1 3", "1-2 1-3 2-3")]
    public void Formats_are_known_by_their_content(string text, string edges) => Assert.Equal(edges, PlainGraph.Read(text).Summary);

    [Theory]
    [InlineData("g.gml", "graph [\n node [ id 1 ]\n edge [ source 1\n target 2 ] ]", "line 4 of g.gml: the edge's end '2'")]
    [InlineData("g.gml", "graph [\n node [ id 1 ]\n node [ id 1 ] ]", "line 3 of g.gml: the id '1'")]
    [InlineData("g.gml", "graph [\n node [ id 1 ]\n edge [ source 1", "line 3 of g.gml: the list 'edge' is not closed")]
    [InlineData("g.gml", "graph [ ] graph [ ]", "a second graph")]
    [InlineData("g.graph", "3 2\n2\n1 9\n2\n", "line 3 of g.graph: the neighbour '9'")]
    [InlineData("g.graph", "3 2\n2\n1 3\n1\n", "line 2 of g.graph: an edge of vertex 1 is not listed from both of its ends")]
    [InlineData("g.graph", "% weights\n3 2 1\n2 5\n% next\n1 5 3 2\n2 4\n", "line 5 of g.graph: an edge of vertex 2")]
    [InlineData("g.graph", "2000000000 1\n2\n1\n", "ends after 2 vertices")]
    [InlineData("g.graph", "2 1\n2\n1\n1\n", "line 4")]
    [InlineData("g.graph", "4 3\n2\n1 3\n2\n", "ends after 3 vertices")]
    [InlineData("g", "<?xml version=\"1.0\"?>\n<graphml><graph>\n<node id=\"a\"", "line 3 of g: it is not valid XML")]
    [InlineData("g", "<!DOCTYPE graphml [<!ENTITY e \"x\">]>\n<graphml><graph><node id=\"&e;\"/></graph></graphml>", "undeclared entity")]
    [InlineData("g", "<html></html>", "not graphml or gexf")]
    [InlineData("g", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedge")]
    [InlineData("g", "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2", "ends after 1 of the 2 entries")]
    [InlineData("g", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2", "not square")]
    [InlineData("g", "%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 1\n1 2", "declares 2000000000 vertices")]
    [InlineData("g", "*Vertices 2000000000\n*Edges\n1 2", "declares 2000000000 vertices")]
    [InlineData("g", "*Vertices 2\n*Edges\n1 3", "line 3 of g: '3' is not a number from 1 to 2")]
    [InlineData("g", "digraph G {\n a -> b;\n c ->", "line 3 of g: DOT needs a name")]
    [InlineData("g", "{\"nodes\":[],\n\"links\":[\n{\"source\":1}]}", "line 3 of g: the edge has no target")]
    [InlineData("g", "{\"nodes\":[],\n\"links\":[", "line 2 of g: it is not valid JSON")]
    [InlineData("g", "{\"nodes\":[{\"id\":1}],\"adjacency\":[[]]}", "links or edges")]
    [InlineData("g", "*Vertices 2\n*Intra\n1 1 2", "section '*Intra' on line 2 is not read, and no edges come before it")]
    [InlineData("g", "*Vertices 2\n*Partition p\n1\n2\n*Edges\n1 2", "no edges come before it")]
    [InlineData("g", "*Vertices 3\n*Edges\n1 2 4\n2 3 NA", "line 4 of g: the weight 'NA'")]
    [InlineData("g", """{"links":[{"source":1,"target":2,"weight":NaN}]}""", "the weight 'NaN'")]
    [InlineData("g", "dl n=3\ndata:\n0 1 0\n1 0", "ends before its matrix does")]
    [InlineData("g", "dl n=2 format=edgelist1\ndata:\n1 3", "line 3 of g: '3' is none of the 2 vertices")]
    [InlineData("g", "dl n=2000000000 format=edgelist1\ndata:\n1 3", "declares 2000000000 vertices")]
    [InlineData("g", "dl n=2 format=blockmatrix\ndata:\n", "'blockmatrix' is not read")]
    [InlineData("g", "nodedef>name\na\nb", "no line that starts with 'edgedef>'")]
    [InlineData("g.lgl", "# a\nb 1 2", "line 2 of g.lgl: LGL has")]
    [InlineData("g", "1 Oak tree\n2 Yew\n#\n2 1 shades", "Trivial Graph Format")]
    [InlineData("g", "c a path\np edge 3 2\ne 1 2\ne 2 3", "DIMACS")]
    [InlineData("g", "<?xml version=\"1.0\"?>\n<graph xmlns=\"http://www.cs.rpi.edu/XGMML\"/>", "XGMML")]
    [InlineData("g", "DQc\nD~{\n", "graph6")]
    [InlineData("g", "*Node data\nID\na\n*Tie data\nfrom to\na b", "VNA")]
    [InlineData("g", "a 1\nb {}\nb 0", "multiline adjacency")]
    [InlineData("g.csv", "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345", "Git LFS")]
    [InlineData("g", "SQLite format 3\0", "a SQLite database, which is not read")]
    public void A_broken_or_foreign_file_is_refused(string name, string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => PlainGraph.Read(text, name)).Message);

    [Theory]
    [InlineData("csv")]
    [InlineData("tsv")]
    [InlineData("edges")]
    [InlineData("gml")]
    [InlineData("graphml")]
    [InlineData("gexf")]
    [InlineData("pajek")]
    [InlineData("dot")]
    [InlineData("json")]
    [InlineData("parquet")]
    public void Awkward_names_come_back_from_every_writer(string format)
    {
        for (int trial = 0; trial < 300; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = new() { Weighted = trial % 2 == 0 };
            while (graph.Edges.Count() < 5)
            {
                graph.AddEdge(graph.AddVertex(Name(random)), graph.AddVertex(Name(random)), graph.Weighted
                    ? Math.Pow(10, random.Next(-30, 30)) * random.Next(1, 9) / 8
                    : 1);
            }

            Assert.Equal(graph.Summary, PlainGraph.Read(graph.Write(format), "g." + format).Summary);
        }
    }

    [Fact]
    public void NaN_is_read_wherever_the_buffers_end()
    {
        string nodes = string.Join(',', Enumerable.Range(0, 6000).Select(id => $"{{\"id\":\"{id}\\\\\",\"x\":NaN,\"y\":-Infinity}}"));
        Assert.Equal(Enumerable.Range(0, 6000).Select(id => $"{id}\\"), PlainGraph.Read($"{{\"nodes\":[{nodes}],\"links\":[]}}").Names);
    }

    [Fact]
    public void A_json_node_that_lacks_the_id_that_others_have_is_noted()
    {
        PlainGraph graph = PlainGraph.Read("{\"nodes\":[{\"id\":\"a\"},\n{\"id\":null}],\"links\":[]}");
        Assert.Equal(["a", "1"], graph.Names);
        Assert.Contains("A node on line 2 has no id", Assert.Single(graph.Notes));
        Assert.Empty(PlainGraph.Read("""{"nodes":[{},{}],"links":[{"source":0,"target":1}]}""").Notes);
    }

    [Fact]
    public void Gml_labels_beyond_ascii_are_read_and_come_back_from_the_writer()
    {
        PlainGraph graph = PlainGraph.Read(
            """
            graph [ node [ id 1 label "Zoë" ] node [ id 2 label "Zo&#235;e" ] node [ id 3 label "東京" ] node [ id 4 label "A&M" ]
              edge [ source 1 target 2 ] edge [ source 3 target 4 ] ]
            """);
        Assert.Equal(["Zoë", "Zoëe", "東京", "A&M"], graph.Names);
        Assert.Equal(graph.Names, PlainGraph.Read(graph.Write("gml")).Names);
    }

    [Fact]
    public void Damaged_files_give_a_graph_or_a_clear_error()
    {
        string[] samples =
        [
            "source;target;weight\n\"a;1\";b;1,5\nb;c;2\n",
            "# x\n1 2\n2 3\n3 1 {'weight': 2}\n",
            "3 2 011\n9 2 5\n9 1 5 3 7\n9 2 7\n",
            "graph { a -> {b c} [weight=2]; a [label=\"x\"] /* y */ }",
            ",a,b,c\na,0,1,2\nb,1,0,0\nc,2,0,0\n",
            "dl n=2 labels embedded\ndata:\na b\na 0 1\nb 1 0\n",
            "nodedef>name,label\na,'x'\nedgedef>node1,node2\na,b\n",
            "*Vertices 2\n*Matrix\n0 1\n1 0\n*Arcslist\n1 2",
            .. "gml graphml gexf pajek mtx dot json".Split(' ')
                .Select(format => Encoding.UTF8.GetString(PlainGraph.Of("a b 2, b c 3").Write(format))),
        ];
        int read = 0;
        int refused = 0;
        for (int trial = 0; trial < 20_000; trial++)
        {
            Random random = new(trial);
            StringBuilder text = new(samples[trial % samples.Length]);
            for (int change = random.Next(1, 5); change > 0 && text.Length > 0; change--)
            {
                int place = random.Next(text.Length);
                text.Remove(place, random.Next(Math.Min(12, text.Length - place + 1)))
                    .Insert(place, random.Next(2) == 0 ? Name(random) : "");
            }

            string? name = trial % (2 * samples.Length) == 2 ? "g.graph" : null;
            Exception? error = Record.Exception(() => PlainGraph.Read(text.ToString(), name));
            Assert.True(error is null or InputException, $"{text}\n{error}");
            _ = error is null ? read++ : refused++;
        }

        Assert.True(read > 500 && refused > 500);
    }

    private static string Name(Random random) => string.Concat(random.GetItems(Pieces, random.Next(1, 4)));
}
