using Coterie.Contracts.Storage;
using Coterie.Engine.Edits;
using Coterie.Engine.Telemetry;
using Coterie.Engine.Threads;

namespace Coterie.Engine.Versions;

/// <summary>The background work: dropping old versions, merging edits into a new base, and deleting what nothing needs.</summary>
public partial class GraphOwner
{
    private const int DeletionsAtOnce = 64;

    // The pause after a merge, as a multiple of the time that it took. A stream of appends would otherwise keep one running for good.
    private const int RestAfterMerge = 15;

    private readonly HashSet<Guid> _ownWrites = [];
    private readonly CancellationTokenSource _stopping = new();
    private Repeater? _collector;
    private Task _merging = Task.CompletedTask;
    private DateTimeOffset _endOfRest;

    /// <summary>Whether nothing is left to merge, to index or to clear away.</summary>
    public bool IsAtRest => _collector is null;

    /// <summary>Edits that take much of the cache do not wait for the end of the rest.</summary>
    private bool MayMerge => _merging.IsCompleted && (_time.GetUtcNow() >= _endOfRest || _backlog > _settings.LargestBacklog);

    public Task TidyAsync()
    {
        CollectLater();
        _collector?.RunAfter(TimeSpan.Zero);
        return Task.CompletedTask;
    }

    /// <summary>Ends the background work for good, and returns when it has stopped.</summary>
    public async Task StopAsync()
    {
        Task collecting = _collector?.LastRun ?? Task.CompletedTask;
        _collector?.Dispose();
        await _stopping.CancelAsync();
        await collecting;
        await _merging;
        await _appending;
        await _renewing;
        await _sharding;
        await Task.WhenAll(_indexRuns.Values.Select(run => run.Outcome).ToList());
    }

    /// <summary>Called at the start of each round of background work.</summary>
    protected virtual void OnUpkeep()
    {
    }

    private static bool Holds(History history, StoredVersion version) =>
        version.Number < history.Versions[0].Number || history.Find(version.Number)?.Created == version.Created;

    private void CollectLater()
    {
        if (!_stopping.IsCancellationRequested)
        {
            _collector ??= new(CollectAsync, _leases.Term / 4, _time);
        }
    }

    /// <summary>
    /// Runs work that writes blocks. Its intents stand while it runs, and what it has not committed by the end is
    /// cleared away.
    /// </summary>
    private async Task<T> WriteOwnAsync<T>(Func<Func<BlockWrite, Task>, Task<T>> work)
    {
        TaskScheduler ownScheduler = TaskScheduler.Current;
        List<Guid> own = [];
        try
        {
            return await work(IntendOnOwnScheduler);
        }
        finally
        {
            _ownWrites.ExceptWith(own);
        }

        Task IntendOnOwnScheduler(BlockWrite write) =>
            Task.Factory.StartNew(() => Intend(write), CancellationToken.None, TaskCreationOptions.None, ownScheduler).Unwrap();

        Task Intend(BlockWrite write)
        {
            own.Add(write.Id);
            _ownWrites.Add(write.Id);
            return IntendAsync(new(write));
        }
    }

    private async Task CollectAsync()
    {
        try
        {
            OnUpkeep();
            ForgetAppendsIfIdle();
            GraphRecord now = await _record.UpdateAsync(WithoutExpired);

            // A merge would take what little room there is, and fail.
            bool roomIsShort = await _engine.Store.WasFullRecentlyAsync();
            if (now.History is { WantsMerge: true } history && MayMerge && !roomIsShort)
            {
                _merging = MergeAsync(history);
            }

            TendIndexes(now.History);
            await RenewIndexAsync(now.History);

            foreach ((BlockWrite write, Guid? import) in now.Intents)
            {
                bool isUnderWay = import is { } key ? await _engine.Peers.IsImportingAsync(key) : _ownWrites.Contains(write.Id);
                if (!isUnderWay)
                {
                    await _record.UpdateAsync(record => Abandon(record, write, byImport: import is not null));
                }
            }

            await DeleteGarbageAsync(roomIsShort);
            await _record.UpdateAsync(ForgetIfEmpty);
            await _record.UpdateAsync(RestAsync);
        }
        catch (Exception error)
        {
            // Nobody awaits a collection, and the next round tries again.
            _logger.CollectionFailed(error, Name);
        }
    }

    private async Task DeleteGarbageAsync(bool roomIsShort)
    {
        // Each round begins with a record that the store has just confirmed. One that has gone back may need these blocks again.
        GraphRecord now = await _record.UpdateAsync(record => record);
        while (!_stopping.IsCancellationRequested)
        {
            BlockWrite[] some = [.. _leases.FindUnread(now.Garbage, roomIsShort).Take(DeletionsAtOnce)];
            if (some.Length == 0)
            {
                break;
            }

            await Task.WhenAll(some.Select(_engine.DeleteAsync));
            IEnumerable<Guid> deleted = some.Select(write => write.Id);
            now = await _record.UpdateAsync(record => record with { Garbage = [.. record.Garbage.ExceptBy(deleted, write => write.Id)] });
        }

        if (now.Garbage.Length > 0)
        {
            // Somebody may be waiting for the room.
            _collector?.RunAfter(_leases.Term / 20);
        }
    }

    private async Task MergeAsync(History seen)
    {
        int version = seen.Latest.Number;
        StoredBase old = seen.Bases[^1];
        long start = _time.GetTimestamp();

        GraphContent content = seen.ContentOf(version);
        using IDisposable reading = _leases.HoldUntilDisposed(content);
        try
        {
            await WriteOwnAsync(async intend =>
            {
                BlockWrite? write = null;
                if (content.Layers.Length > 0)
                {
                    write = await Task.Run(() => EditMerger.WriteAsync(content, _engine.Opener, _engine.Blocks, intend, _stopping.Token));
                }

                return await _record.UpdateAsync(record => Commit(record, write));
            });
            _endOfRest = _time.GetUtcNow() + (RestAfterMerge * _time.GetElapsedTime(start));
            _logger.EditsMerged(Name, version);
        }
        catch (Exception error)
        {
            // Nobody awaits a merge, so this is the only trace of any failure.
            _logger.MergeFailed(error, Name);
        }

        GraphRecord Commit(GraphRecord record, BlockWrite? write)
        {
            // The base is of no use after another import or a deletion, or if the store has lost the version.
            if (record.History is not { } history || history.Bases[^1].Write.Id != old.Write.Id || !Holds(history, seen.Latest))
            {
                return record;
            }

            if (write is null)
            {
                return record with { History = history with { WantsMerge = false } };
            }

            if (FindWhole(record, write.Id) is null)
            {
                return record;
            }

            StoredBase merged = old with { Version = version, Write = write, Shards = null };
            return record.With(history with { Bases = [.. history.Bases, merged], WantsMerge = false }, _settings.KeepVersions);
        }
    }

    private GraphRecord Abandon(GraphRecord record, BlockWrite write, bool byImport)
    {
        if (record.FindIntent(write.Id) is null)
        {
            return record;
        }

        // An import has said that it writes no more. An earlier owner of this graph has not, and gets a term to stop.
        if (byImport)
        {
            _leases.NoteNew(write.Id);
        }

        Intent[] others = Array.FindAll(record.Intents, intent => intent.Write.Id != write.Id);
        return record with { Intents = others, Garbage = [.. record.Garbage, write] };
    }

    private GraphRecord ForgetIfEmpty(GraphRecord record) =>
        record is { History: null, Intents: [], Garbage: [] } && record.Receipts.All(receipt => receipt.Expires <= _time.GetUtcNow())
            ? GraphRecord.Empty
            : record;

    /// <summary>Runs as an update so that no write can begin between the look at the record and its consequences.</summary>
    private async Task<GraphRecord> RestAsync(GraphRecord record)
    {
        _unbroken.KeepOnly(record.Intents.Select(intent => intent.Write.Id));
        if (ReferenceEquals(record, GraphRecord.Empty))
        {
            await _engine.Peers.Catalog.RemoveAsync(Name);
        }

        bool isTidy = record is { Intents: [], Garbage: [], History: null or { WantsMerge: false } };
        if (isTidy && !HasIndexingToDo(record.History) && _sharding.IsCompleted && !RemembersAppends)
        {
            _collector?.Dispose();
            _collector = null;
        }

        return record;
    }
}
