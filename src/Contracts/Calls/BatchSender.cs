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
    private readonly IAsyncEnumerator<IReadOnlyList<string>> _queries;
    private readonly LinkedList<Chunk> _chunks = [];
    private int _chunkSize = 1;
    private int _threadsPerSilo;
    private long _waitingCharacters;
    private bool _drained;

    public BatchSender(
        ISearchPool pool,
        Retry retry,
        GraphLease lease,
        SearchMethod method,
        IAsyncEnumerable<IReadOnlyList<string>> queries,
        CancellationToken cancellation)
    {
        _pool = pool;
        _retry = retry;
        _request = new(lease, method, []) { Batch = Guid.NewGuid() };
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _queries = queries.GetAsyncEnumerator(_stop.Token);
    }

    private bool Admitted => _threadsPerSilo > 0;

    // One chunk goes ahead alone: if the cluster is full, the caller hears so before anything else.
    private int Window => Math.Max(1, _pool.Count * _threadsPerSilo * ChunksPerThread);

    /// <summary>The next outcomes, or null at the end.</summary>
    public async ValueTask<IReadOnlyList<SearchOutcome>?> NextAsync()
    {
        while (_chunks.Count < Window && _waitingCharacters <= Window * (long)MostSeedCharacters)
        {
            IReadOnlyList<string>[] queries = await TakeQueriesAsync();
            if (queries.Length == 0)
            {
                break;
            }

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

        (IReadOnlyList<SearchOutcome> outcomes, _threadsPerSilo) = await head.Reply!;
        _chunks.RemoveFirst();
        _waitingCharacters -= head.Queries.Take(outcomes.Count).Sum(CharactersOf);
        _chunkSize = outcomes.Count < head.Queries.Length ? outcomes.Count : Math.Min(LargestChunk, _chunkSize + 1 + (_chunkSize / 8));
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
        await _queries.DisposeAsync();
        _stop.Dispose();
    }

    private static long CharactersOf(IReadOnlyList<string> seeds) => seeds.Sum(seed => 1L + (seed?.Length ?? 0));

    private async ValueTask<IReadOnlyList<string>[]> TakeQueriesAsync()
    {
        List<IReadOnlyList<string>> taken = [];
        long characters = 0;
        while (taken.Count < _chunkSize && characters < MostSeedCharacters && !_drained)
        {
            if (!await _queries.MoveNextAsync())
            {
                _drained = true;
                break;
            }

            // An array, because a cluster's messages cannot hold every type of list.
            string[] seeds = [.. _queries.Current];
            taken.Add(seeds);
            characters += CharactersOf(seeds);
        }

        _waitingCharacters += characters;
        return [.. taken];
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
        long characters = CharactersOf(queries[^1]);
        if (characters >= MostSeedCharacters && queries.Length > 1)
        {
            queries = queries[..^1];
        }
        else if (characters >= MostSeedCharacters && await _pool.CheckSeedsAsync(queries[0].Count, characters) is { } refusal)
        {
            return new([new(queries[0], null, refusal)], _threadsPerSilo);
        }

        return await _pool.SearchAsync(_request with { Queries = queries }, _stop.Token);
    }

    private sealed record Chunk(IReadOnlyList<string>[] Queries)
    {
        public Task<SearchReply>? Reply { get; set; }
    }
}
