using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Contracts.Methods;

namespace Coterie.Tests.Grains;

public class ClusterSearchTests(OneSilo silo) : IClassFixture<OneSilo>
{
    private readonly Cluster _cluster = silo.Cluster;

    [Fact]
    public async Task A_result_has_names_figures_and_details()
    {
        Graph graph = await _cluster.ImportAsync("t", "70 007\n007 7\n70 7\nx 3\n3 0\nx 0\n7 x\nz z");
        Assert.Equal(
            """
            {"seeds":["70"],"method":"rnn","version":1,"status":"complete","size":3,"members":["007","7","70"],
            "containsSeeds":true,"internalEdges":3,"boundaryEdges":1,"density":1,"conductance":0.14285714285714285,
            "details":{"valid":true,"b0":4,"b1":4,"b2":4}}
            """.ReplaceLineEndings(""),
            JsonSerializer.Serialize(await graph.FindCommunityAsync("70", new Rnn()), CoterieJson.Options));
        Assert.Equal(
            ["0", "3", "007", "7", "70", "x", "z"],
            await graph.FindCommunityOfEachVertexAsync().Select(outcome => outcome.Seeds[0]).ToArrayAsync());
        Assert.Equivalent(
            new { Status = SearchStatus.NotFound, Size = 0, ContainsSeeds = false }, await graph.FindCommunityAsync(["z", "x"], new Rnn()));
    }

    [Fact]
    public async Task A_search_past_its_timeout_fails_and_a_cancelled_one_frees_its_thread()
    {
        TestClock clock = new();
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Time = clock });
        Graph graph = await cluster.ImportAsync("dense", PlainGraph.Planted(2000, 1000, 100, 5).ToEdgeList());
        Rnn endless = new() { Runs = 10_000, Alpha = 0.05, Timeout = TimeSpan.FromHours(1) };
        Task<SearchResult> late = graph.FindCommunityAsync("1", endless with { Timeout = TimeSpan.FromSeconds(30) });
        Assert.Equal(ErrorCodes.Timeout, (await Assert.ThrowsAsync<CoterieException>(() => clock.RunDuringAsync(late))).Code);

        using CancellationTokenSource cancellation = new();
        Task all = Task.WhenAll(
            Enumerable.Range(0, Environment.ProcessorCount + 1).Select(_ => graph.FindCommunityAsync("1", endless, cancellation.Token)));
        await Eventually.HoldsAsync(async () => (await cluster.Client.GetClusterAsync()).Silos[0].Queued == 1, "all threads are taken");
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => all);
        Assert.True((await graph.FindCommunityAsync("1", new Rnn()).WaitAsync(TimeSpan.FromSeconds(60))).ContainsSeeds);
    }

    [Fact]
    public async Task A_full_queue_refuses_new_work_and_a_batch_leaves_turns_for_single_searches()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Threads = 1, MaxQueue = 3 });
        Graph graph = await cluster.ImportAsync("busy", PlainGraph.Planted(2000, 1000, 100, 5).ToEdgeList());
        using CancellationTokenSource stop = new();
        Task batch = graph.FindCommunitiesAsync(Enumerable.Repeat("1", int.MaxValue), new Rnn(), stop.Token).CountAsync().AsTask();
        await Eventually.HoldsAsync(async () => (await cluster.Client.GetClusterAsync()).Silos[0].Searches > 10, "the batch runs");
        Assert.True((await graph.FindCommunityAsync("2", new Rnn())).ContainsSeeds && !batch.IsCompleted);

        Rnn endless = new() { Runs = 10_000, Alpha = 0.05, Timeout = TimeSpan.FromHours(1) };
        Task<SearchResult>[] flood = [.. Enumerable.Range(0, 5).Select(_ => graph.FindCommunityAsync("1", endless, stop.Token))];
        Assert.Equal(ErrorCodes.Busy, (await Assert.ThrowsAsync<CoterieException>(async () => await await Task.WhenAny(flood))).Code);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => batch);
        await Eventually.HoldsAsync(async () => (await cluster.Client.GetClusterAsync()).Silos[0].Queued == 0, "the queue is empty");
    }

    [Fact]
    public async Task A_batch_takes_queries_only_as_fast_as_its_answers_are_taken()
    {
        Graph graph = await _cluster.ImportAsync("pair", "a b");
        int taken = 0;
        IEnumerable<string> endless = Enumerable.Range(0, int.MaxValue).Select(_ => Interlocked.Increment(ref taken) % 2 == 0 ? "a" : "b");
        Assert.Equal(5000, await graph.FindCommunitiesAsync(endless).Take(5000).CountAsync());
        Assert.InRange(taken, 5000, 5000 + (1024 * Environment.ProcessorCount));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Three_silos_share_a_batch_and_give_the_same_bytes_as_one_also_with_a_small_cache(bool weighted)
    {
        PlainGraph plain = PlainGraph.Planted(6000, groupSize: 30, inside: 6, outside: 2);
        plain.Weighted = weighted;
        string[][] queries =
            [.. Enumerable.Range(0, 80).Select(i => i % 5 == 0 ? new[] { $"{i * 30}", $"{(i * 30) + 1}" } : [$"{i * 41}"])];
        await using Cluster one = await Cluster.StartAsync();
        string[] expected = await AnswerAsync(one);
        long graphBytes = (await one.Client.GetClusterAsync()).Silos[0].CacheBytes;
        Assert.InRange(graphBytes, 4L * 2 * plain.Edges.Count(), 2_000_000);

        // The small cache has no room even for a map of community shards.
        foreach (long cache in new[] { 2 * graphBytes, graphBytes / 20 })
        {
            await using Cluster three = await Cluster.StartAsync(3, new() { CacheSize = cache });
            Assert.Equal(expected, await AnswerAsync(three));
            IReadOnlyList<SiloInfo> silos = (await three.Client.GetClusterAsync()).Silos;
            Assert.Equal((3, expected.Length), (silos.Count, silos.Sum(info => info.Searches)));
            Assert.All(silos, info => Assert.True(info.Searches > expected.Length / 10 && info.CacheBytes <= cache, $"{info}"));
        }

        async Task<string[]> AnswerAsync(Cluster cluster)
        {
            Graph graph = await cluster.ImportAsync("planted", plain.ToEdgeList());
            return await MethodCatalog.Searches.All.ToAsyncEnumerable()
                .SelectMany(method => graph.FindCommunitiesAsync(queries, (SearchMethod)method.Create() with { Effort = 150_000 }))
                .Select(outcome => JsonSerializer.Serialize(outcome, CoterieJson.Options))
                .ToArrayAsync();
        }
    }
}
