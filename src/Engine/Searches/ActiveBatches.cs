namespace Coterie.Engine.Searches;

/// <summary>The batches that have requests on this engine. A single search is a batch of one.</summary>
internal sealed class ActiveBatches
{
    private readonly Dictionary<object, ActiveBatch> _present = [];
    private readonly Dictionary<string, int> _requestsByOwner = [];

    /// <summary>Whether a key has less than an even share of a full queue, so that others must have filled it.</summary>
    public bool HasLessThanShare(string owner, int queueLength)
    {
        lock (_present)
        {
            int others = _requestsByOwner.Count(pair => pair.Key != owner && pair.Value > 0);
            return others > 0 && _requestsByOwner.GetValueOrDefault(owner) < Math.Max(1, queueLength / (others + 1));
        }
    }

    /// <summary>The request's batch, which it must leave again.</summary>
    public ActiveBatch Join(SearchRequest request, string owner, int threads)
    {
        // A client of 0.1.109 names no batch, so its requests with the same graph and options count as one.
        object key = request.Batch != Guid.Empty
            ? (owner, request.Batch)
            : (owner, request.Lease.GraphId, request.Lease.Version, request.Method);
        lock (_present)
        {
            if (!_present.TryGetValue(key, out ActiveBatch? batch))
            {
                // A client sends several queries at once only after the batch has had a slice.
                batch = new(key, owner, threads, served: request.Queries.Count > 1 ? TimeSlice.Length : TimeSpan.Zero);
                _present[key] = batch;
            }

            batch.Requests++;
            _requestsByOwner[owner] = _requestsByOwner.GetValueOrDefault(owner) + 1;
            return batch;
        }
    }

    public void Leave(ActiveBatch batch)
    {
        lock (_present)
        {
            batch.Requests--;
            _requestsByOwner[batch.Owner]--;
            if (batch.Requests == 0)
            {
                _present.Remove(batch.Key);
                batch.Dispose();
            }
        }
    }
}

/// <summary>What the requests of one batch share: their threads, and the time that they have had.</summary>
internal sealed class ActiveBatch(object key, string owner, int threads, TimeSpan served) : IDisposable
{
    private long _servedTicks = served.Ticks;

    public object Key => key;

    /// <summary>The name of the caller's access key, or empty.</summary>
    public string Owner => owner;

    public int Requests { get; set; }

    /// <summary>
    /// Lets in a request for each thread. The rest wait here, before their timeouts begin, so a batch never competes
    /// with itself.
    /// </summary>
    public SemaphoreSlim Gate { get; } = new(threads);

    public int Level => TimeSlice.LevelOf(new(Volatile.Read(ref _servedTicks)));

    public void Charge(TimeSpan time) => Interlocked.Add(ref _servedTicks, time.Ticks);

    public void Dispose() => Gate.Dispose();
}
