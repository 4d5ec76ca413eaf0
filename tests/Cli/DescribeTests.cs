using System.Text.Json;

namespace Coterie.Tests.Cli;

public class DescribeTests(ServerFixture fixture) : IClassFixture<ServerFixture>
{
    private const string Edges = "a b\na c\na d\ne f\ne g\ne h";
    private const string Table =
        "team,home town,age,ok,who\n=red,Oslo,20,yes,a\n=red,Oslo,21,yes,b\n=red,,19,,c\nblue,,,,d\n,,60.5,,e\n,,30,,f\n";

    private const string Peers = """
        import igraph, json, networkx as nx, sys
        path = lambda extension: sys.argv[1] + "." + extension
        readers = ((nx.read_gml, "gml"), (nx.read_graphml, "graphml"), (nx.read_gexf, "gexf"))
        seen = [read(path(extension)).nodes["a"] for read, extension in readers]
        seen += [igraph.read(path(extension)).vs[0].attributes() for extension in ("gml", "graphml")]
        print(json.dumps([[node["team"], float(node["age"] + 0), int(node["community"])] for node in seen]))
        """;

    private readonly ServerProcess _server = fixture.Server;
    private readonly TempFolder _folder = fixture.Folder;

    [Fact]
    public async Task A_file_and_its_table_give_names_in_the_table_for_reading()
    {
        Outcome outcome =
            await Shell.RunAsync(
                "detect",
                _folder.Write("e.txt", Edges),
                "--attributes",
                _folder.Write("t.csv", Table),
                "--key-column",
                "who",
                "--describe");
        Assert.Equal(
            [
                "id  size  name",
                " 0     4  team = =red (75%), age ≈ 20",
                "central  a",
                "keys     team = =red, age ≈ 20",
                "shares   team = =red (3) + blue (1), home town = Oslo (2), age ≈ 20, ok = yes (2)",
                "members  a, b, c, d",
                " 1     4  e",
                "shares   age ≈ 45.25",
                "members  e, f, g, h",
            ],
            outcome.Lines[1..10].Select(line => line.StartsWith("    ", StringComparison.Ordinal) ? line.Trim() : line));
        Assert.Contains("no row for 2 vertices", outcome.Errors);
    }

    [Fact]
    public async Task Attributes_and_names_reach_every_format_that_holds_them()
    {
        using HttpClient http = new() { BaseAddress = new(_server.Url) };
        await http.PutAsync("/v1/graphs/g", new StringContent(Edges));
        (await http.PutAsync("/v1/graphs/g/attributes?attributeTypes=ok%3Dskip", new StringContent(Table))).EnsureSuccessStatusCode();
        Assert.StartsWith("vertex,team,home town,age\na,'=red,Oslo,20\n", await http.GetStringAsync("/v1/graphs/g/attributes"));

        Uri job = (await http.PostAsync("/v1/graphs/g/jobs", new StringContent("""{"describe":true}"""))).Headers.Location!;
        string result = $"{job}/result?format=";
        await http.GetStringAsync($"{job}?wait=60");
        Assert.EndsWith(
            "\n" + """{"id":1,"size":4,"name":"e","central":["e"],"centralities":[3],"keys":{},"shares":{"age":45.25},"""
                + "\"parent\":null,\"internalWeight\":3,\"boundaryWeight\":0,\"conductance\":0}\n",
            await http.GetStringAsync(result + "jsonl&members=false"));
        Assert.StartsWith(
            "community\tsize\tname\tcentral\tkeys\n0\t4\t\"team = =red (75%), age ≈ 20\"\t",
            await http.GetStringAsync(result + "tsv&members=false"));
        string members = await http.GetStringAsync(result + "csv");
        Assert.Matches("^vertex,community,name,central\n(.*\n){4}e,1,e,true\nf,1,e,false\n", members);
        JsonElement scores =
            (await Shell.RunAsync(
                "evaluate",
                _folder.Write("r.csv", members),
                "--truth",
                _folder.Write("truth", "a b c d\ne f g h"),
                "--format",
                "json")).Json;
        Assert.Equal(1, scores.GetProperty("nmi").GetDouble(), 1e-9);

        _folder.Write("out.gml", await http.GetStringAsync(result + "gml"));
        Assert.Contains("community_name", File.ReadAllText(_folder.Write("out.graphml", await http.GetStringAsync(result + "graphml"))));
        await _server.RunAsync("local", "g", "--seed", "a", "-o", _folder["out.gexf"]);
        JsonElement seen = (await Shell.FinishAsync(Shell.Start("/usr/bin/python3", ["-c", Peers, _folder["out"]]))).Json;
        Assert.Equal(Enumerable.Repeat("""["=red", 20.0, 0]""", 5), seen.EnumerateArray().Select(node => node.GetRawText()));
        Assert.Contains(
            "leaves out the vertex attributes", (await http.GetAsync("/v1/graphs/g/export")).Headers.GetValues("Coterie-Note").Single());
    }

    [Theory]
    [InlineData("KARATE --key-column id", "which --attributes names")]
    [InlineData("club --attributes none.csv", "'coterie graphs attributes import'")]
    public async Task Bad_usage_says_what_to_do(string arguments, string cause)
    {
        Outcome outcome = await _server.RunAsync(
            ["detect", .. arguments.Split(' ').Select(word => word == "KARATE" ? Files.Sample("karate.txt") : word)]);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(cause, outcome.Errors);
    }
}
