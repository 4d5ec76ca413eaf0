using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Engine.Searches;

namespace Coterie.Tests.Grains;

public class SearchFairnessTests
{
    private static readonly string Dense = PlainGraph.Planted(2000, 1000, 100, 5).ToEdgeList();
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    // One run of this never ends, so it can yield only in the middle of its kernel.
    private static readonly QuasiClique Endless = new() { Alpha = 0.25, Effort = 1_000_000_000_000_000, Timeout = TimeSpan.FromHours(1) };

    [Theory]
    [InlineData(2, 512 << 20)]
    [InlineData(40, 512 << 20)]
    [InlineData(6, 0)]
    public async Task Shorter_searches_get_their_usual_answers_beside_any_number_of_endless_ones(int endless, long cache)
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Threads = 1, CacheSize = cache });
        Graph graph = await cluster.ImportAsync("dense", Dense);
        SearchMethod[] methods = [new LShell { MaxSize = 5 }, new PageRank { Runs = 2 }, Endless with { Effort = 3_000_000 }];
        string[] alone = await AnswerAsync();

        using CancellationTokenSource stop = new();
        Task<SearchResult>[] others = [.. Enumerable.Range(0, endless).Select(_ => graph.FindCommunityAsync("1", Endless, stop.Token))];
        await AwaitQueuedAsync(cluster, endless - (cache > 0 ? 1 : 4));
        Assert.Equal(alone, await AnswerAsync());
        Assert.DoesNotContain(others, other => other.IsCompleted);
        await stop.CancelAsync();
        await AwaitQueuedAsync(cluster, 0);

        async Task<string[]> AnswerAsync() => Array.ConvertAll(
            await Task.WhenAll(methods.Select(method => graph.FindCommunityAsync("2", method))).WaitAsync(Patience), Show);
    }

    [Fact]
    public async Task Searches_that_are_set_aside_for_want_of_slots_end_with_the_same_answer()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Threads = 1 });
        Graph graph = await cluster.ImportAsync("dense", Dense);
        SearchMethod method = Endless with { Effort = 3_000_000 };
        string alone = Show(await graph.FindCommunityAsync("1", method));
        SearchResult[] crowded =
            await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => graph.FindCommunityAsync("1", method))).WaitAsync(Patience);
        Assert.All(crowded, result => Assert.Equal(alone, Show(result)));
    }

    [Fact]
    public async Task A_timeout_runs_while_a_search_waits_for_a_thread_and_a_stalled_time_slice_holds_up_no_new_search()
    {
        TestClock clock = new();
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Threads = 1, Time = clock });
        Graph cached = await cluster.ImportAsync("cached", "a b");
        await cached.FindCommunityAsync("a");
        Graph[] cold = [await cluster.ImportAsync("one", "a b"), await cluster.ImportAsync("two", "a b")];
        using StalledReads stalled = new(cluster.Storage, "/names/");
        Auto patient = new() { Timeout = TimeSpan.FromHours(1) };

        Task<SearchResult> first = await stalled.StartAsync(() => cold[0].FindCommunityAsync("a", patient));
        Assert.True((await cached.FindCommunityAsync("a").WaitAsync(Patience)).ContainsSeeds);

        // With the spare thread taken too, nothing can run.
        Task<SearchResult> second = await stalled.StartAsync(() => cold[1].FindCommunityAsync("a", patient));
        Task<SearchResult> late = cached.FindCommunityAsync("a");
        Assert.Equal(ErrorCodes.Timeout, (await Assert.ThrowsAsync<CoterieException>(() => clock.RunDuringAsync(late))).Code);
        stalled.Dispose();
        await Task.WhenAll(first, second);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_timeout_does_not_run_while_a_search_waits_for_its_own_batch(bool namesItsBatch)
    {
        TestClock clock = new();
        TimeSpan timeout = TimeSpan.FromSeconds(7);
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Threads = 1, Time = clock });
        Graph graph = await cluster.ImportAsync("dense", Dense + "\nx y");
        await graph.FindCommunityAsync("x", Endless);
        GraphLease lease = await cluster.Silos.Client.GetGrain<IGraphGrain>("dense").LeaseAsync(graph.Info.Id, 1);
        ISearchGrain silo = cluster.Silos.Client.GetGrain<ISearchGrain>("any");
        SearchRequest request = new(lease, Endless with { Timeout = timeout }, [["1"]])
        {
            Batch = namesItsBatch ? Guid.NewGuid() : default,
        };

        // The last comes to run only after two others have used up their whole timeouts.
        Task<SearchReply>[] earlier = [silo.SearchAsync(request), silo.SearchAsync(request)];
        await AwaitQueuedAsync(cluster, 1);
        Task<SearchReply> last = silo.SearchAsync(request with { Queries = [["x"]] });
        await AwaitQueuedAsync(cluster, 2);
        for (int begun = 1; begun <= earlier.Length; begun++)
        {
            await Eventually.HoldsAsync(() => clock.CountTimers(timeout) == begun, "the next search has begun");
            clock.Advance(timeout);
        }

        Assert.Equal(["x", "y"], (await last).Outcomes[0].Result!.Members);
        Assert.All(await Task.WhenAll(earlier), reply => Assert.Equal(ErrorCodes.Timeout, reply.Outcomes[0].Error!.Code));
    }

    [Fact]
    public async Task A_search_that_asks_for_more_than_a_cap_is_refused_and_a_default_is_held_to_it()
    {
        await using Cluster cluster =
            await Cluster.StartAsync(1, new() { MaxEffort = 50_000, MaxRuns = 3, MaxTimeout = TimeSpan.FromSeconds(20) });
        Graph graph = await cluster.ImportAsync("dense", Dense);
        (SearchMethod Method, string Message)[] refusals =
        [
            (new Rnn { Effort = 50_001 }, "The search asks for --effort 50001, and the limit --max-effort is 50000."),
            (new Rnn { Runs = 4 }, "The search asks for --runs 4, and the limit --max-runs is 3."),
            (new Rnn { Timeout = TimeSpan.FromSeconds(21) }, "The search asks for --timeout 21 s, and the limit --max-timeout is 20 s."),
        ];
        foreach ((SearchMethod method, string message) in refusals)
        {
            CoterieException error = await Assert.ThrowsAsync<CoterieException>(() => graph.FindCommunityAsync("1", method));
            Assert.Equal((ErrorCodes.LimitExceeded, message), (error.Code, error.Message));
        }

        SearchResult held = await graph.FindCommunityAsync("1", new QuasiClique());
        Assert.Equal(SearchStatus.LimitReached, held.Status);
        Assert.Equal(Show(await graph.FindCommunityAsync("1", new QuasiClique { Effort = 50_000 })), Show(held));
        Assert.Equal(TimeSpan.FromSeconds(2), SearchCaps.Apply(new Rnn(), new() { MaxTimeout = TimeSpan.FromSeconds(2) }).Timeout);
    }

    [Fact]
    public void Slots_go_to_the_shortest_searches_within_the_bounds_on_threads_and_memory()
    {
        LongSearches searches = new(mostSlots: 3, memory: 100, mostLarge: 1);
        LongSearches.Slot huge = new("key");
        LongSearches.Slot large = new("key");
        LongSearches.Slot old = new("key");
        LongSearches.Slot small = new("key");
        LongSearches.Slot young = new("key");
        LongSearches.Slot[] all = [huge, large, old, small, young];
        searches.Update(huge, level: 3, bytes: 5000);
        searches.Update(large, level: 3, bytes: 101);
        searches.Update(old, level: 4, bytes: 60);
        searches.Update(small, level: 3, bytes: 40);
        Assert.Equal([huge, old, small], Held());

        searches.Update(young, level: 1, bytes: 0);
        Assert.Equal([huge, small, young], Held());

        searches.Update(young, level: 2, bytes: 200);
        Assert.Equal([old, small, young], Held());

        searches.Leave(young);
        searches.Update(huge, level: 4, bytes: 5000);
        all = all[..^1];
        Assert.Equal([large, old, small], Held());
        Array.ForEach(all, searches.Leave);

        LongSearches.Slot[] Held() => Array.FindAll(all, slot => slot.Won.IsCompleted && !slot.Lost.IsCompleted);
    }

    private static string Show(SearchResult result) => JsonSerializer.Serialize(result, CoterieJson.Options);

    private static Task AwaitQueuedAsync(Cluster cluster, int count) =>
        Eventually.HoldsAsync(async () => (await cluster.Client.GetClusterAsync()).Silos[0].Queued == count, $"{count} requests wait");

    /// <summary>Until it is disposed of, the store does not answer reads of some keys.</summary>
    private sealed class StalledReads : IDisposable
    {
        private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private int _count;

        public StalledReads(WatchedStorage storage, string partOfKey) => storage.BeforeRead = key =>
        {
            if (!key.Contains(partOfKey, StringComparison.Ordinal))
            {
                return Task.CompletedTask;
            }

            Interlocked.Increment(ref _count);
            return _released.Task;
        };

        /// <summary>Returns the search once it is stalled.</summary>
        public async Task<Task<SearchResult>> StartAsync(Func<Task<SearchResult>> search)
        {
            int before = Volatile.Read(ref _count);
            Task<SearchResult> started = search();
            await Eventually.HoldsAsync(() => Volatile.Read(ref _count) > before, "the search reads the store");
            return started;
        }

        public void Dispose() => _released.TrySetResult();
    }
}
