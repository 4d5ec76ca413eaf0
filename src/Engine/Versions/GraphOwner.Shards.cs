using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Versions;

/// <summary>
/// Has community shards written for a base that a silo cannot cache. They only make searches faster, so no version depends on them,
/// and they go with their base.
/// </summary>
public partial class GraphOwner
{
    private static readonly TimeSpan PauseAfterFailedSharding = TimeSpan.FromSeconds(30);

    private Task _sharding = Task.CompletedTask;
    private DateTimeOffset _mayShardFrom;

    public async Task<StoredBundle?> FindShardsAsync(Guid storedBase)
    {
        History? history = (await _record.ReadLatestAsync()).History;
        StoredBase? found = Array.Find(history?.Bases ?? [], part => part.Write.Id == storedBase);
        if (found?.Shards is { } shards)
        {
            _leases.NoteShards(storedBase, shards);
            return shards.Map;
        }

        if (found is not null)
        {
            StartSharding(history!, found, onlyIfTooLarge: false);
        }

        return null;
    }

    /// <param name="onlyIfTooLarge">Whether to go by this engine's cache, as no search has asked yet.</param>
    private void StartSharding(History history, StoredBase part, bool onlyIfTooLarge)
    {
        // Any index of the same import will do, because vertices keep their numbers.
        StoredIndex? index = Array.FindLast(history.Indexes ?? [], index => index.Import == part.Import && index.Stored is not null);
        bool mayStart = _sharding.IsCompleted && _time.GetUtcNow() >= _mayShardFrom && !_stopping.IsCancellationRequested;
        if (index is not null && part.Shards is null && mayStart)
        {
            _sharding = ShardAsync(part, index, onlyIfTooLarge);
            CollectLater();
        }
    }

    private async Task ShardAsync(StoredBase part, StoredIndex index, bool onlyIfTooLarge)
    {
        // The writing is not charged to the request that happens to start it.
        Reservation.Current = null;
        GraphContent content = new(part.Write.Id, part.Import, [], null) { Index = new(index.Id, IsEdited: false) };
        using IDisposable reading = _leases.HoldUntilDisposed(content);
        Guid holder = Guid.NewGuid();
        long start = _time.GetTimestamp();
        try
        {
            if (onlyIfTooLarge && !(await _engine.Opener.ReadManifestAsync(content)).WantsShards(_settings.CacheSize))
            {
                return;
            }

            // A second copy would take what little room there is.
            if (await _engine.Store.WasFullRecentlyAsync())
            {
                return;
            }

            await WriteOwnAsync(async intend =>
            {
                StoredShards shards = await Task.Run(() => WriteShardsAsync(content, index, holder, intend));
                return await _record.UpdateAsync(record => CommitShards(record, part.Write.Id, shards));
            });
            _logger.ShardsWritten(Name, part.Version);

            // Searches of several old bases must not keep the silo writing.
            _mayShardFrom = _time.GetUtcNow() + _time.GetElapsedTime(start);
        }
        catch (Exception error)
        {
            // Nobody awaits this, and a later search asks again.
            _mayShardFrom = _time.GetUtcNow() + PauseAfterFailedSharding;
            _logger.ShardingFailed(error, Name);
        }
        finally
        {
            _engine.JobMemory.Release(holder);
        }
    }

    private async Task<StoredShards> WriteShardsAsync(GraphContent content, StoredIndex part, Guid holder, Func<BlockWrite, Task> intend)
    {
        CommunityIndex index = _engine.Indexes.FindCached(part.Id) ?? CommunityIndex.Load(await part.Stored!.ReadAsync(_engine.Blocks));
        StoredGraph graph = await _engine.Opener.OpenAsync(content);
        ShardWriter writer = new(_engine, graph, index);
        _engine.JobMemory.Reserve(holder, writer.EstimateMemory());
        return await writer.WriteAsync(intend, _stopping.Token);
    }

    private GraphRecord CommitShards(GraphRecord record, Guid storedBase, StoredShards shards)
    {
        bool isWanted = Array.Exists(record.History?.Bases ?? [], part => part.Write.Id == storedBase && part.Shards is null);
        if (!isWanted || !AreWhole(record, shards.Writes))
        {
            return record;
        }

        History history = record.History!;
        StoredBase[] bases = Array.ConvertAll(history.Bases, part => part.Write.Id == storedBase ? part with { Shards = shards } : part);
        return record.With(history with { Bases = bases }, _settings.KeepVersions);
    }
}
