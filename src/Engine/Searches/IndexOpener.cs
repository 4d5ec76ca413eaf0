using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Hosting;
using Coterie.Engine.Indexing;

namespace Coterie.Engine.Searches;

/// <summary>Gets the community index for a search, and waits for it if it is still being built.</summary>
internal sealed class IndexOpener(EngineContext engine)
{
    private int _waiting;

    /// <summary>Null if the version has none.</summary>
    public async ValueTask<IndexedVersion?> OpenAsync(GraphLease lease, CancellationToken cancellation)
    {
        // A client of 0.1.109 passes a lease on without the fields that it does not know.
        if (lease.Created is null)
        {
            lease = await engine.Peers.Graph(lease.Graph).LeaseAsync(lease.GraphId, lease.Version);
        }

        GraphContent content = lease.Content;
        if (content.Index is not { } used)
        {
            return null;
        }

        CommunityIndex index = engine.Indexes.FindCached(used.Id) ?? await WaitInLineAsync(lease.Graph, used.Id, cancellation);
        Guid lastWrite = content.Layers is [.., var top] ? top.Write : content.Base;
        return new(index, used.IsEdited ? lastWrite : null);
    }

    private async Task<CommunityIndex> WaitInLineAsync(string graph, Guid id, CancellationToken cancellation)
    {
        try
        {
            // As many may wait here as could have a thread or wait for one.
            int most = engine.Settings.MaxQueue + (SearchEngine.FetchersPerThread * engine.Settings.ThreadCount);
            if (Interlocked.Increment(ref _waiting) > most)
            {
                throw new CoterieException(
                    ErrorCodes.Busy, "The searches that wait for an index have reached the limit --max-queue; try again shortly.");
            }

            return await WaitAsync(engine.Peers.Graph(graph), id, cancellation);
        }
        catch (CoterieException) when (engine.Indexes.FindCached(id) is { } unstored)
        {
            // The index was built here, and serves while the store is full or away.
            return unstored;
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
        }
    }

    private async Task<CommunityIndex> WaitAsync(IGraphOwner owner, Guid id, CancellationToken cancellation)
    {
        while (true)
        {
            StoredBundle? stored = await owner.AwaitIndexAsync(id).WaitAsync(cancellation);
            if (engine.Indexes.FindCached(id) is { } cached)
            {
                return cached;
            }

            if (stored is not null)
            {
                CommunityIndex index = await engine.Cache.Loads.GetAsync(
                    (IndexBuilder.KeyOf(id), 0), async () => CommunityIndex.Load(await stored.ReadAsync(engine.Blocks)));
                engine.Indexes.Keep(id, index);
                return index;
            }
        }
    }
}
