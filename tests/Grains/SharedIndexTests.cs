using System.Text.Json;
using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Json;

namespace Coterie.Tests.Grains;

/// <summary>An index that is too large for the job memory of one silo.</summary>
public class SharedIndexTests(OneSilo silo) : IClassFixture<OneSilo>
{
    private static readonly string Edges = PlainGraph.Planted(20_000, 100, 40, 8).ToEdgeList();

    [Fact]
    public async Task Three_silos_build_what_one_would_also_if_one_is_lost_and_comes_back()
    {
        Graph alone = await silo.Cluster.ImportAsync("alone", Edges);
        string expected = await AskAsync(alone);
        long forThree = IndexKernel.EstimateMemory(new(alone.Info.Vertices, alone.Info.Edges, Weighted: false, Workers: 3, Threads: 1));
        await using Cluster cluster = await Cluster.StartAsync(3, new() { JobMemory = forThree, Threads = 1 });

        Graph shared = await cluster.ImportAsync("g", Edges);
        Assert.True(shared.Info.Indexed);
        Assert.Equal(expected, await AskAsync(shared));
        Assert.NotEqual(0, cluster.Calls("IWorkerGrain.DeliverAsync"));

        // The workers get no further than their first exchange until the silo is lost.
        TaskCompletionSource lost = new();
        await cluster.ImportWithoutIndexAsync("again", Edges);
        cluster.HoldCalls("IWorkerGrain.DeliverAsync", lost.Task);
        int delivered = cluster.Calls("IWorkerGrain.DeliverAsync");
        Graph again = await cluster.Client.IndexAsync("again");
        await Eventually.HoldsAsync(() => cluster.Calls("IWorkerGrain.DeliverAsync") > delivered, "the workers have begun");
        await cluster.Silos.KillSiloAsync(cluster.Silos.Silos[^1]);
        lost.SetResult();
        await cluster.Silos.StartAdditionalSiloAsync();
        await Eventually.HoldsAsync(async () => (await again.GetIndexStatusAsync()).State == IndexState.Ready, "the index is built");
        Assert.Equal(expected, await AskAsync(again));
    }

    [Fact]
    public async Task A_graph_too_large_for_all_silos_has_a_note_with_the_need_of_each()
    {
        await using Cluster cluster = await Cluster.StartAsync(3, new() { JobMemory = 1 << 20, Threads = 1 });
        Graph graph = await cluster.ImportAsync("g", Edges);
        Assert.False(graph.Info.Indexed);
        Assert.Matches(@"needs about [\d.]+MB on each of 3 silos, and --job-memory is 1MB", graph.Info.Notes[^1]);
    }

    private static async Task<string> AskAsync(Graph graph)
    {
        SearchResult[] answers = await Task.WhenAll(Enumerable.Range(0, 20).Select(seed => graph.FindCommunityAsync($"{997 * seed}")));
        Assert.All(answers, answer => Assert.True(((AutoDetails)answer.Details).Indexed));
        return JsonSerializer.Serialize(answers.Select(answer => new { answer.Members, answer.Details }), CoterieJson.Options);
    }
}
