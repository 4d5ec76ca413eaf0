using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Versions;

/// <summary>
/// Renews the index of a large graph under a stream of appends, which may outgrow an index faster than one can be built.
/// Searches would then do nothing but wait. So the versions keep the old index while its successor is built, and a later one takes that.
/// </summary>
public partial class GraphOwner
{
    // The pause after building a successor, as a multiple of the time that it took.
    private const int RestAfterRenewal = 8;

    // Appends that follow each other more closely than this are a stream.
    private static readonly TimeSpan Lull = TimeSpan.FromSeconds(10);

    private Task _renewing = Task.CompletedTask;
    private Successor? _successor;

    /// <summary>Whether an append after the latest version keeps an index that it outgrows.</summary>
    private bool IsStreaming(History history) => _settings.IndexesAhead
        && history.Latest.Facts.Edges >= _settings.FewestEdgesToRenewAside
        && _time.GetUtcNow() - history.Latest.Created < Lull;

    /// <summary>Whether a stream has left the latest version with an index that it has outgrown.</summary>
    private bool NeedsRenewal(History? history) => history is { AppendKeys: not null }
        && history.IndexOf(history.Latest.Number) is { } index
        && IsOutgrown(index, history.Latest.Facts);

    /// <summary>The index that this version, which is the next, can take over. Null if none is ready.</summary>
    /// <param name="old">With the changes of this version.</param>
    private StoredIndex? FindSuccessor(GraphRecord record, StoredIndex old, int version) =>
        _successor is { } next && next.Old.Id == old.Id && next.Branch == record.History!.Branch
        && FindWhole(record, next.Stored.Write) is not null
            ? new(version, next.Id, old.Import, next.Stored, FirstEdit: version, old.Changes - next.Old.Changes, next.BuiltFrom)
            : null;

    /// <summary>Starts a successor while the stream lasts. After it, one more version gives the last rows an index of their own.</summary>
    private async Task RenewIndexAsync(History? history)
    {
        if (history is null || !NeedsRenewal(history) || _stopping.IsCancellationRequested)
        {
            return;
        }

        if (!IsStreaming(history))
        {
            await CommitVersionAsync(write: null, new(Key: null, Precondition: null), (record, version) =>
                ReferenceEquals(record.History?.Latest, history.Latest) && NeedsRenewal(record.History)
                    ? (record.History.WithNewIndex(version), history.Latest.Facts with { Notes = ["Renewed the index after the appends."] })
                    : default);
        }
        else if (_renewing.IsCompleted && history.IndexOf(history.Latest.Number) is { Stored: not null } old)
        {
            _renewing = OfferSuccessorAsync(history, old);
        }
    }

    private async Task OfferSuccessorAsync(History seen, StoredIndex old)
    {
        Reservation.Current = null;
        CancellationToken stop = _stopping.Token;
        long start = _time.GetTimestamp();
        Guid id = Guid.NewGuid();
        try
        {
            await WriteOwnAsync(async intend =>
            {
                StoredBundle stored = await BuildAndStoreAsync(seen.ContentOf(seen.Latest.Number), intend);
                _logger.IndexBuilt(Name, seen.Latest.Number);

                // The intent stands during the rest. If no version has taken the index by its end, the collector clears it away.
                _successor = new(id, stored, old, seen.Branch, seen.Latest.Number);
                await Task.Delay((RestAfterRenewal * _time.GetElapsedTime(start)) + Lull, _time, stop);
                return stored;
            });
        }
        catch (Exception error)
        {
            // Nobody awaits this, and a later round of the collector tries again.
            if (!stop.IsCancellationRequested)
            {
                _logger.IndexFailed(error, Name);
            }
        }
        finally
        {
            _successor = null;
        }

        async Task<StoredBundle> BuildAndStoreAsync(GraphContent source, Func<BlockWrite, Task> intend)
        {
            using IDisposable reading = _leases.HoldUntilDisposed(source);
            CommunityIndex index = await Task.Run(() => _indexing.BuildAsync(id, source, new(), stop));
            return await Task.Run(() => Bundles.WriteAsync(index.ToBundle(), _engine.Blocks, intend, stop));
        }
    }

    /// <param name="Old">The index that it follows, as that was in the version that this one is built from.</param>
    private sealed record Successor(Guid Id, StoredBundle Stored, StoredIndex Old, Guid Branch, int BuiltFrom);
}
