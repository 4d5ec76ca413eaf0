using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Sharding;

namespace Coterie.Engine.Searches;

/// <summary>Admits one engine's requests, and answers as many queries of each as begin within its first time slice.</summary>
public sealed class SearchEngine : IDisposable
{
    // A search that fetches its rows spends most of its time waiting.
    internal const int FetchersPerThread = 4;

    // So many searches of one request wait for other silos together, which lets them share their calls.
    private const int SideBySide = 32;
    private const int LongSearchesPerThread = 32;
    private const int ReplyCharacters = 1 << 20;

    private readonly EngineContext _engine;
    private readonly SearchClass _computing;
    private readonly SearchClass _fetching;
    private readonly SearchClass _sharded;
    private readonly LongSearches _longSearches;
    private readonly IndexOpener _indexes;
    private readonly ShardOpener _shards;
    private readonly Lock _counting = new();
    private long _searches;

    public SearchEngine(EngineContext engine)
    {
        int threads = engine.Settings.ThreadCount;
        long sixteenth = engine.Settings.ProcessMemory / 16;
        WorkspacePool workspaces = new((1 + FetchersPerThread) * threads, sixteenth);
        _engine = engine;
        _computing = new(new(threads), workspaces);
        _fetching = new(new(FetchersPerThread * threads), workspaces);
        _sharded = new(new(SideBySide * threads), new(SideBySide * threads, sixteenth));
        _longSearches = new(LongSearchesPerThread * threads, sixteenth, threads);
        _indexes = new(engine);
        _shards = new(engine);
    }

    public long Searches => Volatile.Read(ref _searches);

    /// <summary>The requests for which there is no thread: those that have not begun, and those that are paused.</summary>
    public int Queued
    {
        get
        {
            lock (_counting)
            {
                return _computing.Queued + _fetching.Queued + (_sharded.Queued / SideBySide);
            }
        }
    }

    /// <param name="key">The name of the caller's key. Keys get equal shares of the threads and of the queue.</param>
    public async Task<SearchReply> SearchAsync(SearchRequest request, string? key, CancellationToken cancellation)
    {
        OptionSet.Validate(request.Method);
        request = request with { Method = SearchCaps.Apply(request.Method, _engine.Settings) };

        // The index knows nothing of exclusions. The wait for it comes before the search's time begins.
        bool usesIndex = request.Method is Auto && !request.Method.HasExclusions();
        IndexedVersion? index = usesIndex ? await _indexes.OpenAsync(request.Lease, cancellation) : null;
        StoredGraph graph = await _engine.Opener.OpenAsync(request.Lease.Content);
        try
        {
            if (await _shards.OpenAsync(request.Lease, graph) is { } shards)
            {
                return await SearchShardsAsync(request, key ?? "", graph, shards, index, cancellation);
            }
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.DamagedData)
        {
            _shards.Distrust(request.Lease, error);
        }

        SearchClass kind = graph.IsResident ? _computing : _fetching;
        return new((await AnswerAsync(request, key ?? "", graph, index, kind, cancellation)).Outcomes, kind.Threads.Count);
    }

    /// <summary>For each seed, the address of the silo that owns its community shard. It is empty where any will do.</summary>
    public async Task<string[]> FindOwnersAsync(GraphLease lease, string[] seeds)
    {
        StoredGraph graph = await _engine.Opener.OpenAsync(lease.Content);
        return await _shards.FindOwnersAsync(lease, graph, seeds);
    }

    public HeldShards[] DescribeShards() => _shards.Describe();

    public void Dispose()
    {
        _computing.Threads.Dispose();
        _fetching.Threads.Dispose();
        _sharded.Threads.Dispose();
    }

    /// <summary>Each query is a request of its own, with its own view and memory, and all run side by side.</summary>
    private async Task<SearchReply> SearchShardsAsync(
        SearchRequest request, string key, StoredGraph graph, CommunityShards shards, IndexedVersion? index, CancellationToken cancellation)
    {
        SearchReply reply = new([], _engine.Settings.ThreadCount) { SideBySide = SideBySide };
        if (request is { MayRedirect: true, Queries: [[{ } seed, ..]] }
            && shards.OwnerOf(await graph.ReadFrom(shards).Names.FindAsync(seed)) is { } owner
            && owner != _engine.Membership.OwnAddress)
        {
            return reply with { Redirect = owner };
        }

        IReadOnlyList<string>[] queries = [.. request.Queries.Take(SideBySide)];
        Reservation?[] memory = Array.ConvertAll(queries, _ => Reservation.Current?.OpenSibling());
        Task<Answers>[] searches = [.. queries.Zip(memory, AnswerAloneAsync)];
        await ((Task)Task.WhenAll(searches)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Array.ForEach(memory, own => own?.Dispose());

        // The caller sends again what follows a failure, so only that of the first query is the request's.
        List<SearchOutcome> outcomes = [];
        long characters = 0;
        foreach (Task<Answers> search in searches.TakeWhile((search, place) => place == 0 || search.IsCompletedSuccessfully))
        {
            Answers answers = await search;
            outcomes.AddRange(characters < ReplyCharacters ? answers.Outcomes : []);
            characters += answers.Characters;
        }

        return reply with { Outcomes = outcomes };

        async Task<Answers> AnswerAloneAsync(IReadOnlyList<string> query, Reservation? own)
        {
            Reservation.Current = own;
            return await AnswerAsync(request with { Queries = [query] }, key, graph.ReadFrom(shards), index, _sharded, cancellation);
        }
    }

    private async Task<Answers> AnswerAsync(
        SearchRequest request, string key, StoredGraph graph, IndexedVersion? index, SearchClass kind, CancellationToken cancellation)
    {
        (ActiveBatch batch, Task turn) = Admit(request, key, kind, cancellation);
        try
        {
            using Pacer pacer = new(kind.Threads, _longSearches, batch, fetches: !graph.IsResident, _engine.Instruments);
            graph.ReportWaitsTo(pacer.Discount);
            await turn;
            using SearchRunner runner = new(_engine, graph, index, request, pacer, kind.Workspaces, cancellation);
            return new(await AnswerAsync(runner, pacer, request.Queries), runner.Characters);
        }
        finally
        {
            Leave(kind, batch, hadTurn: turn.IsCompletedSuccessfully);
        }
    }

    /// <summary>Counts a request and puts it in its batch's line in one step, so that no later request can overtake it.</summary>
    private (ActiveBatch Batch, Task Turn) Admit(SearchRequest request, string key, SearchClass kind, CancellationToken cancellation)
    {
        lock (_counting)
        {
            kind.Requests++;
            if (Queued <= _engine.Settings.MaxQueue || kind.Batches.HasLessThanShare(key, _engine.Settings.MaxQueue))
            {
                ActiveBatch batch = kind.Batches.Join(request, key, kind.Threads.Count);
                return (batch, batch.Gate.WaitAsync(cancellation));
            }

            kind.Requests--;
        }

        _engine.Instruments.Refusals?.Add(1);
        throw new CoterieException(
            ErrorCodes.Busy, $"The queue has reached the limit --max-queue of {_engine.Settings.MaxQueue}; try again shortly.");
    }

    private void Leave(SearchClass kind, ActiveBatch batch, bool hadTurn)
    {
        if (hadTurn)
        {
            batch.Gate.Release();
        }

        kind.Batches.Leave(batch);
        lock (_counting)
        {
            kind.Requests--;
        }
    }

    private async Task<List<SearchOutcome>> AnswerAsync(SearchRunner runner, Pacer pacer, IReadOnlyList<IReadOnlyList<string>> queries)
    {
        List<SearchOutcome> outcomes = new(queries.Count);
        while (outcomes.Count < queries.Count && (outcomes.Count == 0 || (pacer.HasTimeLeft && runner.Characters < ReplyCharacters)))
        {
            outcomes.Add(await runner.AnswerAsync(queries[outcomes.Count]));
            TimeSpan took = pacer.EndSearch();
            _engine.Instruments.SearchTime?.Record(
                took.TotalSeconds, new("method", runner.MethodName), new("outcome", outcomes[^1].Error?.Code ?? "answered"));
        }

        Interlocked.Add(ref _searches, outcomes.Count);
        return outcomes;
    }

    private readonly record struct Answers(List<SearchOutcome> Outcomes, long Characters);

    /// <summary>The searches that get their rows in one way, and so need a like number of threads to keep the cores busy.</summary>
    private sealed record SearchClass(SearchThreads Threads, WorkspacePool Workspaces)
    {
        public ActiveBatches Batches { get; } = new();

        public int Requests { get; set; }

        public int Queued => Math.Max(0, Requests - Threads.Count);
    }
}
