using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Options;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;

namespace Coterie.Engine.Searches;

/// <summary>Admits one engine's requests, and answers as many queries of each as begin within its first time slice.</summary>
public sealed class SearchEngine(EngineContext engine) : IDisposable
{
    // A search that fetches its rows spends most of its time waiting.
    internal const int FetchersPerThread = 4;
    private const int LongSearchesPerThread = 32;
    private const int ReplyCharacters = 1 << 20;

    private readonly SearchThreads _computing = new(engine.Settings.ThreadCount);
    private readonly SearchThreads _fetching = new(FetchersPerThread * engine.Settings.ThreadCount);
    private readonly LongSearches _longSearches =
        new(LongSearchesPerThread * engine.Settings.ThreadCount, engine.Settings.ProcessMemory / 16, engine.Settings.ThreadCount);
    private readonly WorkspacePool _workspaces = new((1 + FetchersPerThread) * engine.Settings.ThreadCount);
    private readonly IndexOpener _indexes = new(engine);
    private readonly ActiveBatches _batches = new();
    private readonly Lock _counting = new();
    private int _computingRequests;
    private int _fetchingRequests;
    private long _searches;

    public long Searches => Volatile.Read(ref _searches);

    /// <summary>The requests for which there is no thread: those that have not begun, and those that are paused.</summary>
    public int Queued
    {
        get
        {
            lock (_counting)
            {
                return Math.Max(0, _computingRequests - _computing.Count) + Math.Max(0, _fetchingRequests - _fetching.Count);
            }
        }
    }

    /// <param name="key">The name of the caller's key. Keys get equal shares of the threads and of the queue.</param>
    public async Task<SearchReply> SearchAsync(SearchRequest request, string? key, CancellationToken cancellation)
    {
        OptionSet.Validate(request.Method);
        request = request with { Method = SearchCaps.Apply(request.Method, engine.Settings) };

        // The index knows nothing of exclusions. The wait for it comes before the search's time begins.
        bool usesIndex = request.Method is Auto && !request.Method.HasExclusions();
        IndexedVersion? index = usesIndex ? await _indexes.OpenAsync(request.Lease, cancellation) : null;
        StoredGraph graph = await engine.Opener.OpenAsync(request.Lease.Content);
        SearchThreads threads = graph.IsResident ? _computing : _fetching;
        (ActiveBatch batch, Task turn) = Admit(request, key ?? "", graph, threads, cancellation);
        try
        {
            using Pacer pacer = new(threads, _longSearches, batch, fetches: !graph.IsResident, engine.Instruments);
            await turn;
            using SearchRunner runner = new(engine, graph, index, request, pacer, _workspaces, cancellation);
            return new(await AnswerAsync(runner, pacer, request.Queries), threads.Count);
        }
        finally
        {
            Leave(graph, batch, hadTurn: turn.IsCompletedSuccessfully);
        }
    }

    public void Dispose()
    {
        _computing.Dispose();
        _fetching.Dispose();
    }

    private ref int RequestsLike(StoredGraph graph) => ref graph.IsResident ? ref _computingRequests : ref _fetchingRequests;

    /// <summary>Counts a request and puts it in its batch's line in one step, so that no later request can overtake it.</summary>
    private (ActiveBatch Batch, Task Turn) Admit(
        SearchRequest request, string key, StoredGraph graph, SearchThreads threads, CancellationToken cancellation)
    {
        lock (_counting)
        {
            RequestsLike(graph)++;
            if (Queued <= engine.Settings.MaxQueue || _batches.HasLessThanShare(key, engine.Settings.MaxQueue))
            {
                ActiveBatch batch = _batches.Join(request, key, threads.Count);
                return (batch, batch.Gate.WaitAsync(cancellation));
            }

            RequestsLike(graph)--;
        }

        engine.Instruments.Refusals?.Add(1);
        throw new CoterieException(
            ErrorCodes.Busy, $"The queue has reached the limit --max-queue of {engine.Settings.MaxQueue}; try again shortly.");
    }

    private void Leave(StoredGraph graph, ActiveBatch batch, bool hadTurn)
    {
        if (hadTurn)
        {
            batch.Gate.Release();
        }

        _batches.Leave(batch);
        lock (_counting)
        {
            RequestsLike(graph)--;
        }
    }

    private async Task<List<SearchOutcome>> AnswerAsync(SearchRunner runner, Pacer pacer, IReadOnlyList<IReadOnlyList<string>> queries)
    {
        List<SearchOutcome> outcomes = new(queries.Count);
        while (outcomes.Count < queries.Count && (outcomes.Count == 0 || (pacer.HasTimeLeft && runner.Characters < ReplyCharacters)))
        {
            outcomes.Add(await runner.AnswerAsync(queries[outcomes.Count]));
            TimeSpan took = pacer.EndSearch();
            engine.Instruments.SearchTime?.Record(
                took.TotalSeconds, new("method", runner.MethodName), new("outcome", outcomes[^1].Error?.Code ?? "answered"));
        }

        Interlocked.Add(ref _searches, outcomes.Count);
        return outcomes;
    }
}
