using Coterie.Engine.Budget;
using Coterie.Engine.Services;
using Coterie.Grains.Interfaces;
using Microsoft.Extensions.DependencyInjection;

namespace Coterie.Tests.Grains;

public class ClusterMemoryTests
{
    private const long Megabyte = 1 << 20;

    private static readonly AdmissionPolicy Patient = new(Allowance: 1000, TimeSpan.FromHours(1));

    [Fact]
    public async Task While_large_requests_hold_all_memory_a_small_search_and_a_small_edit_go_on_and_a_large_edit_waits()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { RequestMemory = 64 * Megabyte, CacheSize = 0 });
        Graph graph = await cluster.ImportAsync("g", "a b\nb c");
        MemoryBudget budget = cluster.Silos.Silos[0].ServiceProvider.GetRequiredService<EngineServices>().Context.Budget;
        Reservation all = budget.Open("The test", Patient);
        all.Claim(budget.Capacity);
        Task<Graph> large = cluster.Client.EditAsync("g", new() { AddVertices = [.. Enumerable.Range(0, 5000).Select(i => $"{i}")] });
        await Eventually.HoldsAsync(() => budget.Waiting == 1, "the large edit waits");

        Assert.Contains("a", (await graph.FindCommunityAsync("a")).Members);
        Assert.Equal(2, (await cluster.Client.EditAsync("g", new() { AddVertices = ["d"] })).Info.Version);
        all.Dispose();

        // On a slow machine its patience may have ended first.
        Exception? refusal = await Record.ExceptionAsync(async () => Assert.Equal(5004, (await large).Info.Vertices));
        Assert.True(refusal is null or CoterieException { Code: ErrorCodes.Busy }, refusal?.Message);
        await Eventually.HoldsAsync(() => budget.Reserved == 0, "all memory is given back");
    }

    [Fact]
    public async Task A_search_that_runs_short_of_memory_gives_up_its_thread_and_has_the_same_answer_later()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { RequestMemory = 256 * Megabyte, Threads = 1 });
        Graph small = await cluster.ImportAsync("small", "a b");
        Graph star = await cluster.ImportAsync("star", string.Concat(Enumerable.Range(1, 200_000).Select(leaf => $"0 {leaf}\n")) + "x y");
        LShell everything = new() { MaxSize = 1_000_000 };
        MemoryBudget budget = cluster.Silos.Silos[0].ServiceProvider.GetRequiredService<EngineServices>().Context.Budget;
        Reservation all = budget.Open("The test", Patient);
        all.Claim(budget.Capacity);
        Task<SearchOutcome[]> batch = star.FindCommunitiesAsync(["x", "0"], everything).ToArrayAsync().AsTask();
        await Eventually.HoldsAsync(() => budget.Waiting > 0, "the large search waits");
        Assert.Contains("a", (await small.FindCommunityAsync("a")).Members);
        all.Dispose();
        Assert.Equal((await star.FindCommunityAsync("0", everything)).Members, (await batch)[1].Result!.Members);
        await Eventually.HoldsAsync(() => budget.Reserved == 0, "all memory is given back");
    }

    [Fact]
    public async Task Pages_of_long_names_are_short_and_lose_nothing()
    {
        await using Cluster cluster = await Cluster.StartAsync();
        string[] names = [.. Enumerable.Range(1000, 1500).Select(i => $"v{i}".PadRight(4096, 'x'))];
        Graph graph = await cluster.ImportAsync("long", string.Concat(names[1..].Select(leaf => $"{names[0]} {leaf}\n")));
        GraphLease lease = await cluster.Silos.Client.GetGrain<IGraphGrain>("long").LeaseAsync(graph.Info.Id, 1);
        IContentGrain content = cluster.Silos.Client.GetGrain<IContentGrain>(0);
        Assert.Equal(256, (await content.ReadVerticesAsync(lease, "", 0)).Items.Length);
        Assert.Equal(256, (await content.ReadEdgesAsync(lease, 0)).Items.Length);
        Assert.Equal(names, await graph.ReadVerticesAsync().ToArrayAsync());
        Assert.Equal(names[1..], await graph.ReadEdgesAsync().Select(edge => edge.Target).ToArrayAsync());
    }
}
