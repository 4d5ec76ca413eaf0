using System.Text.Json;

namespace Coterie.Tests.Cli;

/// <summary>What Coterie writes, as NetworkX, igraph, SciPy and Graphviz read it.</summary>
public sealed class ConvertTests(ServerFixture fixture) : IClassFixture<ServerFixture>
{
    private const string Table = "source,target,weight\nZoë,A&M,2\nA&M,東京 <1>,0.5\nZoë,東京 <1>,3\nx y,Zoë,0.25\nx y,z,9\nlone,lone,1\n";

    private const string Peers = """
        import igraph, json, networkx as nx, scipy.io, sys, warnings
        warnings.simplefilter("ignore")
        def show(names, edges, communities=()):
            inside = sorted(name for name, community in zip(names, communities) if community == 0)
            return [len(names), " ".join(sorted("-".join(sorted(ends)) + ":%g" % weight for *ends, weight in edges)), " ".join(inside)]
        def of_networkx(g):
            return show(list(g), g.edges(data="weight"), [community for _, community in g.nodes(data="community")])
        def of_igraph(g):
            names = g.vs["name" if "name" in g.vs.attributes() else "id"]
            edges = [(names[e.source], names[e.target], e["weight"]) for e in g.es]
            return show(names, edges, g.vs["community"] if "community" in g.vs.attributes() else ())
        path = lambda extension: sys.argv[1] + "." + extension
        data = json.load(open(path("json")))
        matrix = scipy.io.mmread(path("mtx"))
        print(json.dumps({
            "marked": [of_networkx(nx.read_gml(path("gml"))), of_networkx(nx.read_graphml(path("graphml"))),
                       of_networkx(nx.read_gexf(path("gexf")))],
            "plain": [of_networkx(nx.read_pajek(path("net"))), of_networkx(nx.node_link_graph({**data, "edges": data["links"]})),
                of_igraph(igraph.read(path("net")))],
            "counts": [[g.vcount(), g.ecount(), sum(g.es["weight"]), g.vs["community"].count(0)]
                for g in (igraph.read(path("gml")), igraph.read(path("graphml")))],
            "matrix": [matrix.shape[0], matrix.nnz // 2, matrix.sum() / 2],
        }))
        """;

    [Fact]
    public async Task A_folder_of_parts_is_previewed_searched_into_Parquet_and_converted_verbatim()
    {
        string parts = Directory.CreateDirectory(fixture.Folder["parts"]).FullName;
        fixture.Folder.Write("parts/part-0.csv", "from,to\n@ann,bo\n");
        fixture.Folder.Write("parts/part-1.csv", "from,to\nbo,cy\n");
        Assert.Matches(@"(?s)format +csv.*1 +from +source.*@ann +bo\nbo +cy", (await Shell.RunAsync("info", parts, "--preview")).Output);
        Assert.Equal("source,target\n@ann,bo\nbo,cy\n", (await Shell.RunAsync("convert", parts, "-", "--verbatim")).Output);
        await Shell.RunAsync("local", parts, "--seed", "bo", "--size", "3", "-o", fixture.Folder["found.parquet"]);
        Coterie.Formats.ReadingHints hints = new() { SourceColumn = "vertex", TargetColumn = "status", WeightColumn = "size" };
        PlainGraph found = PlainGraph.Read(File.ReadAllBytes(fixture.Folder["found.parquet"]), hints: hints);
        Assert.Equal("@ann-complete:3 bo-complete:3 complete-cy:3", found.Summary);
    }

    [Fact]
    public async Task Other_tools_read_the_same_vertices_edges_and_communities()
    {
        string source = fixture.Folder.Write("in.csv", Table);
        string stem = fixture.Folder["out"];
        string edges = PlainGraph.Load(source).Summary;
        await fixture.Server.RunAsync("graphs", "import", "g", source);
        foreach (string extension in new[] { "gml", "graphml", "gexf", "dot" })
        {
            await fixture.Server.RunAsync("local", "g", "--seed", "A&M", "--method", "rnn", "-o", $"{stem}.{extension}");
        }

        foreach (string extension in new[] { "net", "json", "mtx" })
        {
            await fixture.Server.RunAsync("graphs", "export", "g", "-o", $"{stem}.{extension}");
        }

        JsonElement seen = (await Shell.FinishAsync(Shell.Start("/usr/bin/python3", ["-c", Peers, stem]))).Json;
        Assert.All(seen.GetProperty("marked").EnumerateArray(),
            graph => Assert.Equal(["6", edges, "A&M Zoë 東京 <1>"], graph.EnumerateArray().Select(part => part.ToString())));
        Assert.All(
            seen.GetProperty("plain").EnumerateArray(),
            graph => Assert.Equal(["6", edges, ""], graph.EnumerateArray().Select(part => part.ToString())));
        Assert.Equal("[[6, 5, 14.75, 3], [6, 5, 14.75, 3]] [6, 5, 14.75]", $"{seen.GetProperty("counts")} {seen.GetProperty("matrix")}");

        const string Listing = """N [community == "0"] { print("in ", name) } E { printf("%s\t%s\t%s\n", tail.name, head.name, weight) }""";
        ILookup<bool, string> lines =
            (await Shell.FinishAsync(Shell.Start("gvpr", [Listing, stem + ".dot"]))).Lines.ToLookup(line => line.Contains('\t'));
        Assert.Equal(edges, PlainGraph.Read(string.Join('\n', lines[true])).Summary);
        Assert.Equal(["in A&M", "in Zoë", "in 東京 <1>"], lines[false]);
    }

    [Theory]
    [InlineData("k.graph")]
    [InlineData("k.mtx.gz")]
    [InlineData("k.parquet")]
    public async Task A_converted_graph_gives_the_same_communities(string name)
    {
        Outcome converted = await Shell.RunAsync("convert", Files.Sample("karate.txt"), fixture.Folder[name]);
        Assert.Equal((0, name != "k.parquet"), (converted.ExitCode, converted.Errors.Contains("no names")));
        string[] search = ["--each-vertex", "--format", "jsonl"];
        Assert.Equal(
            (await fixture.Server.RunAsync(["local", "club", .. search])).Output,
            (await Shell.RunAsync(["local", fixture.Folder[name], .. search])).Output);
    }
}
