using Microsoft.Extensions.Time.Testing;

namespace Coterie.Tests.Contract;

/// <summary>What only an engine in the caller's process has to get right.</summary>
public class InProcessTests
{
    [Fact]
    public async Task Disposing_of_the_engine_stops_its_job_and_ends_those_who_wait_for_it()
    {
        CoterieEngine engine = new();
        Graph graph = await engine.ImportAsync("slow", SlowGraph.Edges());
        Job job = await graph.StartJobAsync(SlowGraph.Method);
        await Eventually.HoldsAsync(async () => (await job.RefreshAsync()).State == JobState.Running, "the job runs");
        Task waiting = job.WaitAsync();

        await engine.DisposeAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));
        await Assert.ThrowsAsync<ObjectDisposedException>(() => waiting.WaitAsync(TimeSpan.FromMinutes(1)));
        await Assert.ThrowsAsync<ObjectDisposedException>(() => graph.FindCommunityAsync("1"));
        await Assert.ThrowsAsync<ObjectDisposedException>(() => engine.ImportAsync("more", [new("a", "b")]));
        engine.Dispose();
    }

    [Fact]
    public async Task What_is_deleted_leaves_no_blocks_and_in_the_end_no_actors()
    {
        FakeTimeProvider time = new();
        await using CoterieEngine engine = new(new() { Time = time });
        Graph graph = await engine.ImportAsync("g", [new("a", "b"), new("b", "c")]);
        await engine.EditAsync("g", new() { AddVertices = ["d"] });
        await graph.DetectAsync();
        Assert.NotEqual(0, engine.Host.Blocks.CountShards());

        await engine.DeleteJobAsync(Assert.Single(await engine.ListJobsAsync()).Id);
        await engine.DeleteGraphAsync("g");
        await Eventually.HoldsAsync(
            () =>
            {
                time.Advance(TimeSpan.FromMinutes(1));
                return engine.Host.Blocks.CountShards() == 0 && engine.Host.ActorCount == 0;
            },
            "all is cleared away");
    }

    [Fact]
    public async Task A_graph_and_a_result_are_still_there_after_a_long_rest()
    {
        FakeTimeProvider time = new();
        await using CoterieEngine engine = new(new() { Time = time });
        Graph graph = await engine.ImportAsync("g", [new("a", "b"), new("b", "c")]);
        Job job = await graph.StartJobAsync();
        await job.WaitAsync();
        await Eventually.HoldsAsync(
            () =>
            {
                time.Advance(TimeSpan.FromMinutes(5));
                return engine.Host.ActorCount == 0;
            },
            "the actors are dropped");

        Assert.Equal(["a", "b", "c"], await graph.ReadVerticesAsync().ToArrayAsync());
        Assert.Equal(3, Assert.Single((await job.GetResultAsync()).Communities).Size);
    }

    [Fact]
    public async Task A_cancelled_import_stores_nothing()
    {
        await using CoterieEngine engine = new();
        using CancellationTokenSource stop = new();
        System.IO.Pipelines.Pipe unfinished = new();
        Task import = engine.ImportAsync("g", unfinished.Reader.AsStream(), cancellation: stop.Token);
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => import);
        Assert.Empty(await engine.ListGraphsAsync());
    }

    [Fact]
    public async Task Edges_that_pass_through_a_temporary_file_all_arrive()
    {
        await using CoterieEngine engine = new();
        string padding = new('x', 1000);
        Graph graph = await engine.ImportAsync("g", Enumerable.Range(0, 20_000).Select(i => new Edge("hub", padding + i)));
        Assert.Equal((20_001, 20_000L), (graph.Info.Vertices, graph.Info.Edges));
    }

    [Fact]
    public async Task A_program_can_be_given_a_fake()
    {
        GraphInfo info = new("fake", 1, 2, 1, false, [], new(1, 1, 1, 1, 0), Guid.Empty, default, []);
        IGraphOperations operations = System.Reflection.DispatchProxy.Create<IGraphOperations, CannedSearch>();
        SearchResult result = await new Graph(info, operations).FindCommunityAsync("a");
        Assert.Equal(["a", "b"], result.Members);
    }

#pragma warning disable CA1852 // The proxy derives from it.
    private class CannedSearch : System.Reflection.DispatchProxy
#pragma warning restore CA1852
    {
        protected override object Invoke(System.Reflection.MethodInfo? targetMethod, object?[]? args)
        {
            SearchResult result =
                new(["a"], "auto", 1, SearchStatus.Complete, 2, ["a", "b"], true, 1, 0, 1, null, new AutoDetails(null, []));
            return new[] { new SearchOutcome(["a"], result, null) }.ToAsyncEnumerable();
        }
    }
}
