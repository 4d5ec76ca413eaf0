using Coterie.Client.Http;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;

namespace Coterie.Tests.Grains;

public class AttributeTests(OneSilo silo) : IClassFixture<OneSilo>
{
    private readonly CoterieClient _client = silo.Cluster.Client;

    [Fact]
    public async Task A_table_adds_to_the_files_attributes_once_and_earlier_versions_stay_as_they_were()
    {
        const string Table = "name,Team,age\nb,blue,40\nc,,50";
        Graph first = await silo.Cluster.ImportAsync("g", "graph { a [team=red, town=Oslo]; a -- b -- c }");
        Graph second = await _client.SetAttributesAsync("g", Files.Stream(Table), idempotencyKey: "k", precondition: Precondition.IsLatest(first.Info));
        Assert.Equal(2, (await _client.SetAttributesAsync("g", Files.Stream(Table), idempotencyKey: "k")).Info.Version);
        Assert.Equal([new("town", AttributeType.Discrete), new("Team", AttributeType.Discrete), new("age", AttributeType.Numeric)], second.Info.Attributes);
        Assert.Equal("a town=Oslo|b Team=blue age=40|c age=50", await SpellAsync(second));
        Assert.Equal("a team=red town=Oslo|b|c", await SpellAsync(first));
        Assert.Equal("a|b|c x=y", await SpellAsync(await _client.SetAttributesAsync("g", Files.Stream("id,x\nc,y"), new() { Replace = true })));
        Assert.Equal("a|b", await SpellAsync(await silo.Cluster.ImportAsync("g", "a b")));

        Assert.Equal(ErrorCodes.KeyReused, await RefusalAsync(() => _client.ImportAsync("g", Files.Stream(Table), idempotencyKey: "k")));
        Assert.Equal(ErrorCodes.GraphChanged,
            await RefusalAsync(() => _client.SetAttributesAsync("g", Files.Stream(Table), precondition: Precondition.IsLatest(first.Info))));
        Assert.Equal(ErrorCodes.UnknownGraph, await RefusalAsync(() => _client.SetAttributesAsync("none", Files.Stream(Table))));
        Assert.Equal(ErrorCodes.InvalidFile, await RefusalAsync(() => _client.SetAttributesAsync("g", Files.Stream("id,x\nz,y"))));

        static async Task<string> RefusalAsync(Func<Task> call) => (await Assert.ThrowsAsync<CoterieException>(call)).Code;
    }

    [Fact]
    public async Task Tables_that_come_at_once_all_count()
    {
        await silo.Cluster.ImportAsync("race", "a b");
        await Task.WhenAll(Enumerable.Range(0, 5).Select(column => _client.SetAttributesAsync("race", Files.Stream($"id,c{column}\na,x"))));
        Assert.Equal(["c0", "c1", "c2", "c3", "c4"], (await _client.GetGraphAsync("race")).Info.Attributes.Select(attribute => attribute.Name).Order());
    }

    [Fact]
    public async Task Attributes_follow_their_vertices_through_edits_and_merges_and_go_with_the_graph()
    {
        await using Cluster cluster =
            await Cluster.StartAsync(2, new() { CacheSize = 0, SmallestMerge = 0, KeepVersions = 1, LeaseTerm = TimeSpan.FromSeconds(2) });
        CoterieClient client = cluster.Client;
        await cluster.ImportAsync("g", "graph { b [v=B]; c [v=C]; d [v=D]; b -- c -- d }");
        await client.EditAsync("g", new() { AddEdges = [new("a", "b")], RemoveVertices = ["c"] });
        Assert.Equal("a|b v=B|c|d v=D", await SpellAsync(await client.EditAsync("g", new() { AddVertices = ["c"] })));
        await Eventually.HoldsAsync(() => cluster.Storage.Keys.Any(key => key.Contains("/places/")), "the edits are merged");
        await client.SetAttributesAsync("g", Files.Stream("id,w\na,x\nc,y"));
        Graph graph = await client.EditAsync("g", new() { AddEdges = [new("0", "c")] });
        Assert.Equal("0|a w=x|b v=B|c w=y|d v=D", await SpellAsync(graph));
        Job job = await graph.StartJobAsync(new Leiden { Describe = true });
        await job.WaitAsync();

        await client.DeleteGraphAsync("g");
        await Eventually.HoldsAsync(() => !cluster.Storage.Keys.Any(key => key.Contains("/attributes/")), "the attributes are collected");
        Assert.Equal("D", (await job.GetResultAsync(new() { Vertex = "d" })).Communities[0].Keys!["v"]);
    }

    [Fact]
    public async Task Descriptions_are_the_same_on_three_silos_and_in_small_pages()
    {
        // All of a clique are central, so that its list takes several pages too.
        string edges = string.Concat(from a in Enumerable.Range(0, 120) from b in Enumerable.Range(0, a) where a / 50 == b / 50 select $"{a} {b}\n");
        string table = "id,tags,age\n" + string.Concat(Enumerable.Range(0, 120).Select(vertex => $"{vertex},all|t{vertex / 50},{20 + (vertex / 3)}\n"));
        await using Cluster three = await Cluster.StartAsync(3, new EngineSettings { MaxName = 1 << 20, CacheSize = 0 });
        List<string> seen = [];
        foreach (CoterieClient client in new[] { _client, three.Client })
        {
            await client.ImportAsync("cliques", Files.Stream(edges));
            Job job = await (await client.SetAttributesAsync("cliques", Files.Stream(table))).StartJobAsync(new Louvain { Centrality = "pagerank" });
            await job.WaitAsync();
            JobResult result = await job.GetResultAsync(), bare = await job.GetResultAsync(new() { Members = false });
            Assert.Equal([50, 50, 20], bare.Communities.Select(community => community.Central!.Count));
            Assert.Equal(["t0", "all"], (string[])result.Communities[0].Keys!["tags"]);
            seen.Add(JobTests.Text(result) + JobTests.Text(await job.GetResultAsync(new() { MaxMembers = 40 })));
        }

        Assert.Equal(seen[0], seen[1]);
    }

    [Fact]
    public async Task Every_method_describes_the_level_that_it_shows()
    {
        Graph graph = await silo.Cluster.ImportAsync("t", "a b\nb c\na c\nd e\ne f\nd f\nc d\nz z");
        foreach (OptionSet method in MethodCatalog.Jobs.All)
        {
            JobResult result = await graph.DetectAsync((JobMethod)method.Create() with { Describe = true });
            Assert.All(result.Communities, community => Assert.Contains(community.Central![0], community.Members!.Where(community.Name!.Contains)));
        }

        Job job = await graph.StartJobAsync(new GreedyModularity { Describe = true, Level = 1 });
        await job.WaitAsync();
        Assert.All((await job.GetResultAsync()).Communities, community => Assert.NotNull(community.Name));
        Assert.All((await job.GetResultAsync(new() { Level = 2 })).Communities, community => Assert.Null(community.Name));
    }

    [Fact]
    public async Task Known_graphs_get_the_descriptions_that_their_readers_expect()
    {
        IReadOnlyList<Community> books = await DescribeAsync(await ImportAsync("polbooks.gml"), new AutoPartition());
        Assert.Equal(["value = c: c", "value = l: l"], books.Take(2).Select(community => $"{community.Name}: {community.Keys!["value"]}").Order());
        Assert.Equal(["1", "34"], (await DescribeAsync(await ImportAsync("karate.gml"), new ComTector())).Select(faction => faction.Name).Order());
        IEnumerable<string?> authors = (await DescribeAsync(await ImportAsync("netscience.gml"), new Leiden())).Take(10).Select(community => community.Name);
        Assert.Superset(new HashSet<string?> { "BARABASI, A", "NEWMAN, M" }, authors.ToHashSet());

        await using FileStream table = File.OpenRead(Files.Shared("data/graphs/twitch-PTBR_target.csv"));
        Graph twitch = await _client.SetAttributesAsync((await ImportAsync("twitch-PTBR_edges.csv")).Info.Name, table);
        Dictionary<string, double> days =
            File.ReadLines(table.Name).Skip(1).Select(line => line.Split(',')).ToDictionary(row => row[5], row => double.Parse(row[1], null));
        IReadOnlyList<Community> streamers = await DescribeAsync(twitch, new Leiden());
        Assert.Contains(streamers, community => community.Keys!.ContainsKey("days"));
        foreach (Community community in streamers)
        {
            (double central, double mean) = (community.Central!.Average(name => days[name]), community.Members!.Average(name => days[name]));
            Assert.Equal(Math.Abs(central - mean) < new Leiden().MaxDeviation * mean ? central : null, (double?)community.Keys!.GetValueOrDefault("days"));
        }

        static async Task<IReadOnlyList<Community>> DescribeAsync(Graph graph, JobMethod method) =>
            (await graph.DetectAsync(method with { Describe = true })).Communities;
    }

    private static async Task<string> SpellAsync(Graph graph) => string.Join(
        '|', await graph.ReadAttributesAsync().Select(vertex => vertex.Vertex + string.Concat(vertex.Values.Select(value => $" {value.Key}={value.Value}")))
            .ToArrayAsync());

    private async Task<Graph> ImportAsync(string file)
    {
        await using FileStream content = File.OpenRead(Files.Shared("data/graphs/" + file));
        return await _client.ImportAsync(file, content);
    }
}
