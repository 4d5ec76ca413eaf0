using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Contracts.Methods;
using Coterie.Grains.Callers;

namespace Coterie.Tests.Grains;

public class CommunityShardTests
{
    private const int Vertices = 20_000;
    private const string ShardKey = "/communities/";

    // The graph takes about 2 MB in a cache, or 4 MB with weights.
    private const int CacheSize = 1 << 20;

    private static readonly string[][] Queries =
    [
        ["hub"], ["nobody"], [],
        .. Enumerable.Range(0, 100).Select(i => i % 5 == 0 ? new[] { $"{i * 150}", $"{(i * 150) + 1}" } : [$"{i * 199}"]),
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Silos_that_each_cache_a_part_answer_as_one_that_caches_all_also_after_edits_a_merge_and_a_loss(bool weighted)
    {
        await using Cluster one = await Cluster.StartAsync();
        await using Cluster three = await Cluster.StartAsync(3, new() { CacheSize = CacheSize, SmallestMerge = 0, Threads = 2 });
        Graph cached = await one.ImportAsync("g", EdgeList(weighted));
        Graph sharded = await three.ImportAsync("g", EdgeList(weighted));
        HeldShards[] shares = await AwaitShardsAsync(three, sharded, Vertices);
        Assert.Equal(Enumerable.Range(0, shares[0].Of), shares.SelectMany(share => share.Shards).Order());
        await CompareAsync(MethodCatalog.Searches.All.Select(method => (SearchMethod)method.Create()));
        Assert.NotEqual(0, three.Calls("IShardHolderGrain.ReadRowsAsync"));

        await EditAsync(new() { AddEdges = [new("new", "199"), new("0", "398")], RemoveVertices = ["151"] });
        await CompareAsync([new Auto(), new PageRank { Explain = true }, new Rnn { Exclude = ["hub"] }]);

        // So many changes are merged into a base that has numbers of its own.
        await EditAsync(new() { AddEdges = [.. Enumerable.Range(0, 3000).Select(end => new Edge($"{5 * end}", $"x{end % 900}"))] });
        await AwaitShardsAsync(three, sharded, Vertices + 901);
        await CompareAsync([new Auto(), new PageRank()]);

        await three.Silos.StopSiloAsync(three.Silos.Silos[^1]);
        await CompareAsync([new PageRank()]);

        async Task EditAsync(GraphEdit edit)
        {
            cached = await one.Client.EditAsync("g", edit);
            sharded = await three.Client.EditAsync("g", edit);
        }

        async Task CompareAsync(IEnumerable<SearchMethod> methods)
        {
            foreach (SearchMethod method in methods)
            {
                Assert.Equal(await AnswerAsync(cached, method), await AnswerAsync(sharded, method));
            }
        }
    }

    [Fact]
    public async Task A_search_runs_on_the_silo_that_owns_its_seed_which_then_reads_no_rows_from_the_store()
    {
        await using Cluster cluster = await Cluster.StartAsync(3, new() { CacheSize = 3 * CacheSize / 2, Threads = 2 });
        Graph graph = await cluster.ImportAsync("g", EdgeList(weighted: false));
        await AwaitShardsAsync(cluster, graph, Vertices);
        long[] before = await CountSearchesAsync();
        for (int run = 0; run < 6; run++)
        {
            await graph.FindCommunityAsync("777", new PageRank());
        }

        Assert.Equal(500, await graph.FindCommunitiesAsync(Enumerable.Repeat("777", 500), new PageRank()).CountAsync());
        Assert.Equal([0, 0, 506], (await CountSearchesAsync()).Zip(before, (now, earlier) => now - earlier).Order());

        await AnswerAsync(graph, new PageRank());
        cluster.Storage.BeforeRead = key =>
            key.Contains(ShardKey) || key.Contains("/rows/") ? throw new IOException(key) : Task.CompletedTask;
        Assert.Equal(Queries.Length, (await AnswerAsync(graph, new PageRank())).Length);

        CallerContext.Set(KeyInfo.Anyone with { Name = "other-team", Graphs = ["other-*"] });
        Assert.All((await cluster.Client.GetClusterAsync()).Silos, silo => Assert.Empty(silo.Holds));

        async Task<long[]> CountSearchesAsync() => [.. (await cluster.Client.GetClusterAsync()).Silos.Select(silo => silo.Searches)];
    }

    [Fact]
    public async Task Shards_are_written_again_after_a_fault_passed_over_when_damaged_and_deleted_with_their_graph()
    {
        TestClock clock = new();
        await using Cluster cluster = await Cluster.StartAsync(1, new() { CacheSize = CacheSize, Time = clock });
        int writes = 0;
        cluster.Storage.AroundChange = key => key.Contains(ShardKey) && Interlocked.Increment(ref writes) is > 9 and < 500
            ? throw new InvalidOperationException(key)
            : Task.CompletedTask;
        Graph graph = await cluster.ImportAsync("g", EdgeList(weighted: false));
        string[] expected = await AnswerAsync(graph, new PageRank());
        await Eventually.HoldsAsync(() => Task.FromResult(writes > 9), "the writing fails");
        writes = 500;
        await clock.RunUntilAsync(
            async () => (await graph.FindCommunityAsync("1", new Rnn())).ContainsSeeds
                && (await cluster.Client.GetClusterAsync()).Silos[0].Holds.Count == 1,
            "the shards are written");

        foreach (string key in cluster.Storage.Keys.Where(key => key.Contains(ShardKey)).ToList())
        {
            await cluster.Storage.DeleteAsync(key, tag: null);
        }

        Assert.Equal(expected, await AnswerAsync(graph, new PageRank()));
        await cluster.Client.DeleteGraphAsync("g");
        await clock.RunUntilAsync(() => cluster.Storage.CountBlocks() == 0, "no block is left");
    }

    private static string EdgeList(bool weighted)
    {
        PlainGraph plain = PlainGraph.Planted(Vertices, groupSize: 50, inside: 6, outside: 1);
        plain.Weighted = weighted;
        IEnumerable<string> ofHub = Enumerable.Range(0, 2000).Select(leaf => $"\nhub {10 * leaf}{(weighted ? " 1" : "")}");
        return plain.ToEdgeList().TrimEnd() + string.Concat(ofHub);
    }

    private static async Task<string[]> AnswerAsync(Graph graph, SearchMethod method) =>
        await graph.FindCommunitiesAsync(Queries, method with { Effort = 100_000 })
            .Select(outcome => JsonSerializer.Serialize(outcome, CoterieJson.Options))
            .ToArrayAsync();

    /// <summary>A silo learns of shards when it is asked to search.</summary>
    private static async Task<HeldShards[]> AwaitShardsAsync(Cluster cluster, Graph graph, int vertices)
    {
        IReadOnlyList<SiloInfo> silos = [];
        await Eventually.HoldsAsync(
            async () =>
            {
                await graph.FindCommunityAsync("1", new Rnn());
                silos = (await cluster.Client.GetClusterAsync()).Silos;
                return silos.Sum(silo => silo.Holds.Sum(share => share.Vertices)) == vertices
                    && silos.All(silo => silo.Holds.Count == 1);
            },
            "every silo knows the shards");
        return [.. silos.SelectMany(silo => silo.Holds)];
    }
}
