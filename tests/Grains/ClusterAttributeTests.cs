using Coterie.Client.Http;

namespace Coterie.Tests.Grains;

public class ClusterAttributeTests(OneSilo silo) : IClassFixture<OneSilo>
{
    private readonly CoterieClient _client = silo.Cluster.Client;

    [Fact]
    public async Task Tables_that_come_at_once_all_count()
    {
        await silo.Cluster.ImportAsync("race", "a b");
        await Task.WhenAll(Enumerable.Range(0, 5).Select(column => _client.SetAttributesAsync("race", Files.Stream($"id,c{column}\na,x"))));
        Assert.Equal(
            ["c0", "c1", "c2", "c3", "c4"],
            (await _client.GetGraphAsync("race")).Info.Attributes.Select(attribute => attribute.Name).Order());
    }

    [Fact]
    public async Task Attributes_follow_their_vertices_through_edits_and_merges_and_go_with_the_graph()
    {
        TestClock clock = new();
        await using Cluster cluster =
            await Cluster.StartAsync(2, new() { CacheSize = 0, SmallestMerge = 0, KeepVersions = 1, Time = clock });
        CoterieClient client = cluster.Client;
        await cluster.ImportAsync("g", "graph { b [v=B]; c [v=C]; d [v=D]; b -- c -- d }");
        await client.EditAsync("g", new() { AddEdges = [new("a", "b")], RemoveVertices = ["c"] });
        Assert.Equal("a|b v=B|c|d v=D", await SpellAsync(await client.EditAsync("g", new() { AddVertices = ["c"] })));
        await clock.RunUntilAsync(() => cluster.Storage.Keys.Any(key => key.Contains("/places/")), "the edits are merged");
        await client.SetAttributesAsync("g", Files.Stream("id,w\na,x\nc,y"));
        Graph graph = await client.EditAsync("g", new() { AddEdges = [new("0", "c")] });
        Assert.Equal("0|a w=x|b v=B|c w=y|d v=D", await SpellAsync(graph));
        Job job = await graph.StartJobAsync(new Leiden { Describe = true });
        await clock.RunDuringAsync(job.WaitAsync(), renewed: "g");

        await client.DeleteGraphAsync("g");
        await clock.RunUntilAsync(() => !cluster.Storage.Keys.Any(key => key.Contains("/attributes/")), "the attributes are collected");
        Assert.Equal("D", (await job.GetResultAsync(new() { Vertex = "d" })).Communities[0].Keys!["v"]);
    }

    [Fact]
    public async Task Descriptions_are_the_same_on_three_silos_and_in_small_pages()
    {
        // All of a clique are central, so that its list takes several pages too.
        string edges = string.Concat(
            from a in Enumerable.Range(0, 120) from b in Enumerable.Range(0, a) where a / 50 == b / 50 select $"{a} {b}\n");
        string table = "id,tags,age\n"
            + string.Concat(Enumerable.Range(0, 120).Select(vertex => $"{vertex},all|t{vertex / 50},{20 + (vertex / 3)}\n"));
        await using Cluster three = await Cluster.StartAsync(3, new EngineSettings { MaxName = 1 << 20, CacheSize = 0 });
        List<string> seen = [];
        foreach (CoterieClient client in new[] { _client, three.Client })
        {
            await client.ImportAsync("cliques", Files.Stream(edges));
            Job job = await (await client.SetAttributesAsync("cliques", Files.Stream(table))).StartJobAsync(
                new Louvain { Centrality = "pagerank" });
            await job.WaitAsync();
            JobResult result = await job.GetResultAsync();
            JobResult bare = await job.GetResultAsync(new() { Members = false });
            Assert.Equal([50, 50, 20], bare.Communities.Select(community => community.Central!.Count));
            Assert.Equal(["t0", "all"], (string[])result.Communities[0].Keys!["tags"]);
            seen.Add(JobTests.Text(result) + JobTests.Text(await job.GetResultAsync(new() { MaxMembers = 40 })));
        }

        Assert.Equal(seen[0], seen[1]);
    }

    private static async Task<string> SpellAsync(Graph graph) => string.Join(
        '|',
        await graph.ReadAttributesAsync()
            .Select(vertex => vertex.Vertex + string.Concat(vertex.Values.Select(value => $" {value.Key}={value.Value}")))
            .ToArrayAsync());
}
