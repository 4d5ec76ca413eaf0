namespace Coterie.Contracts.Calls;

/// <summary>
/// Cuts a stream of queries into chunks, keeps every silo busy with a few of them, and hands out the answers in order.
/// Chunks grow while they are answered whole, and shrink to what a silo manages in one time slice.
/// </summary>
internal sealed class BatchSender : IAsyncDisposable
{
    private const int LargestChunk = 256;
    private const int MostSeedCharacters = 1 << 20;
    private const int ChunksPerThread = 2;
    private static readonly TimeSpan PauseWhenBusy = TimeSpan.FromMilliseconds(50);

    private readonly ISearchPool _pool;
    private readonly Retry _retry;
    private readonly SearchRequest _request;
    private readonly CancellationTokenSource _stop;
    private readonly QuerySource _queries;
    private readonly LinkedList<Chunk> _chunks = [];
    private int _chunkSize;
    private long _waitingCharacters;

    /// <param name="pace">An earlier reply for the same batch, if there was one.</param>
    public BatchSender(
        ISearchPool pool, Retry retry, SearchRequest request, QuerySource queries, SearchReply? pace, CancellationToken cancellation)
    {
        _pool = pool;
        _retry = retry;
        _request = request;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _queries = queries;
        Pace = pace ?? new([], Threads: 0);
        _chunkSize = Math.Max(1, Pace.SideBySide);
    }

    /// <summary>The last reply, which says how much a silo takes at once.</summary>
    public SearchReply Pace { get; private set; }

    /// <summary>Whether the rest of the queries are better left to a <see cref="RoutedBatch"/>. This sender then takes no more.</summary>
    public bool LeavesRest => Pace.SideBySide > 0 && _pool.Count > 1;

    private bool Admitted => Pace.Threads > 0;

    // One chunk goes ahead alone: if the cluster is full, the caller hears so before anything else.
    private int Window => Math.Max(1, _pool.Count * Pace.Threads * ChunksPerThread);

    /// <summary>The next outcomes, or null at the end.</summary>
    public async ValueTask<IReadOnlyList<SearchOutcome>?> NextAsync()
    {
        while (_chunks.Count < Window && _waitingCharacters <= Window * (long)MostSeedCharacters && !LeavesRest)
        {
            IReadOnlyList<string>[] queries = await _queries.TakeAsync(_chunkSize, MostSeedCharacters);
            if (queries.Length == 0)
            {
                break;
            }

            _waitingCharacters += queries.Sum(QuerySource.CharactersOf);
            _chunks.AddLast(new Chunk(queries));
        }

        if (_chunks.First?.Value is not { } head)
        {
            return null;
        }

        foreach (Chunk chunk in _chunks.Take(Window))
        {
            chunk.Reply ??= SendAsync(chunk.Queries, patient: Admitted);
        }

        Pace = await head.Reply!;
        IReadOnlyList<SearchOutcome> outcomes = Pace.Outcomes;
        int largest = Pace.SideBySide > 0 ? Pace.SideBySide : LargestChunk;
        _chunks.RemoveFirst();
        _waitingCharacters -= head.Queries.Take(outcomes.Count).Sum(QuerySource.CharactersOf);
        _chunkSize = outcomes.Count < head.Queries.Length ? outcomes.Count : Math.Min(largest, _chunkSize + 1 + (_chunkSize / 8));
        foreach (IReadOnlyList<string>[] rest in head.Queries[outcomes.Count..].Chunk(_chunkSize).Reverse())
        {
            _chunks.AddFirst(new Chunk(rest));
        }

        return outcomes;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        Task replies = Task.WhenAll(_chunks.Select(chunk => chunk.Reply).OfType<Task>());
        await replies.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private async Task<SearchReply> SendAsync(IReadOnlyList<string>[] queries, bool patient)
    {
        while (true)
        {
            try
            {
                return await _retry.RunAsync(() => TrySendAsync(queries), _stop.Token);
            }
            catch (CoterieException error) when (patient && error.Code == ErrorCodes.Busy)
            {
                await Task.Delay(PauseWhenBusy, _stop.Token);
            }
        }
    }

    /// <summary>A very large query closes its chunk. It goes alone, and only if the cluster would take it.</summary>
    private async Task<SearchReply> TrySendAsync(IReadOnlyList<string>[] queries)
    {
        long characters = QuerySource.CharactersOf(queries[^1]);
        if (characters >= MostSeedCharacters && queries.Length > 1)
        {
            queries = queries[..^1];
        }
        else if (characters >= MostSeedCharacters && await _pool.CheckSeedsAsync(queries[0].Count, characters) is { } refusal)
        {
            return Pace with { Outcomes = [new(queries[0], null, refusal)] };
        }

        return await _pool.SearchAsync(_request with { Queries = queries }, _stop.Token);
    }

    private sealed record Chunk(IReadOnlyList<string>[] Queries)
    {
        public Task<SearchReply>? Reply { get; set; }
    }
}
