using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Hosting;
using Coterie.Engine.Indexing;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Versions;

/// <summary>
/// Decides which community index each version uses, and has it built. The decision is part of the version's commit,
/// so no answer depends on when the building ends.
/// </summary>
public partial class GraphOwner
{
    // A version gets an index of its own once the changes since the last are more than this share of its edges.
    private const double ShareForNewIndex = 0.1;
    private const int LooksAtLineup = 40;

    private static readonly TimeSpan PauseForLineup = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan IndexWatchTime = TimeSpan.FromSeconds(1);

    private readonly Dictionary<Guid, IndexRun> _indexRuns = [];

    // This index has failed for a cause that will not pass by itself, so only a search has it tried again.
    private Guid _hopelessIndex;

    /// <summary>Makes a version that is the latest with an index of its own.</summary>
    public async Task<GraphInfo> IndexAsync(string? idempotencyKey, Precondition? precondition, KeyInfo caller)
    {
        WriteRequest request = new(RequestKey.Of(idempotencyKey, "index"), precondition)
        {
            Owner = caller.Name,
            MaxStored = caller.MaxStored,
        };
        GraphInfo? made = await FindReceiptAsync(request);
        if (made is null && await FindObstacleToIndexAsync(HistoryOf(await _record.ReadAsync()).Latest.Facts) is { } obstacle)
        {
            throw new CoterieException(ErrorCodes.LimitExceeded, $"The graph cannot have a community index: {obstacle}.");
        }

        made ??= await CommitVersionAsync(write: null, request, (record, version) =>
        {
            History history = HistoryOf(record);
            bool isUpToDate = history.IndexOf(history.Latest.Number) is { FirstEdit: null };
            return (isUpToDate ? history : history.WithNewIndex(version), history.Latest.Facts with { Notes = [] });
        });

        if ((await _record.ReadAsync()).History is { } now && now.IndexOf(now.Latest.Number) is { Stored: null } pending)
        {
            StartIndex(now, pending).IsAwaited = true;
        }

        return made!;
    }

    public async Task<IndexStatus> GetIndexStatusAsync(Guid graphId, int version)
    {
        History history = HistoryOf(await _record.ReadLatestAsync());
        if (history.Id != graphId)
        {
            throw GraphName.Reused(Name);
        }

        StoredVersion found = history.Find(version) ?? throw NoVersion(history, version);
        StoredIndex? index = history.IndexOf(found.Number);
        if (index is null)
        {
            return new(IndexState.None, null, null, 0);
        }

        if (index.Stored is not null)
        {
            return new(IndexState.Ready, index.BuiltFrom ?? index.Version, null, 1);
        }

        return _indexRuns.GetValueOrDefault(index.Id)?.Build.Progress is { } progress
            ? new(IndexState.Building, index.Version, progress.Phase, progress.Fraction)
            : new(IndexState.Pending, index.Version, null, 0);
    }

    public async Task<StoredBundle?> AwaitIndexAsync(Guid index)
    {
        History? history = (await _record.ReadLatestAsync()).History;
        if (history?.FindIndex(index) is not { } part)
        {
            return _leases.FindIndex(index) ?? throw new CoterieException(
                ErrorCodes.GraphChanged, $"The version of '{Name}' was deleted or dropped before its index was ready.");
        }

        if (part.Stored is not null)
        {
            return part.Stored;
        }

        IndexRun run = StartIndex(history, part);
        run.IsAwaited = true;
        if (await Task.WhenAny(run.Outcome, Task.Delay(IndexWatchTime)) == run.Outcome && await run.Outcome is { } failure)
        {
            throw failure;
        }

        return _leases.FindIndex(index);
    }

    private static Exception ExplainFailedIndex(Exception error) => error switch
    {
        CoterieException refusal => refusal,
        OutOfMemoryException => new CoterieException(
            ErrorCodes.LimitExceeded, "A silo ran out of memory for the graph's index; give it more, or import with --no-index."),
        _ when error is OperationCanceledException || TransientException.Covers(error) =>
            new TransientException("The building of the index was interrupted."),
        _ => new CoterieException(ErrorCodes.Internal, "The graph's index failed inside Coterie; the server's log has the cause."),
    };

    /// <summary>Why a version of this size can have no index, as the end of a sentence. Null if it can.</summary>
    private async Task<string?> FindObstacleToIndexAsync(GraphFacts facts)
    {
        // The version of a silo that has only just joined is not known yet.
        for (int look = 0; look < LooksAtLineup && _engine.Membership.FindLineup() is null; look++)
        {
            await Task.Delay(PauseForLineup);
        }

        return _engine.Membership.FindLineup()?.Kernels == EngineVersion.First.Kernels
            ? "some silos of the cluster are too old for one; run 'graphs index' when all are upgraded"
            : _indexing.FindObstacle(facts.Vertices, facts.Edges, facts.Weighted);
    }

    /// <summary>The history for an edit or an append that makes this version, which is the next.</summary>
    private History CountTowardsNextIndex(GraphRecord record, int version, int changes, GraphFacts facts, bool isAppend)
    {
        History history = record.History!;
        if (changes == 0 || history.IndexOf(version - 1) is not { } index)
        {
            return history;
        }

        StoredIndex counted = index with { FirstEdit = index.FirstEdit ?? version, Changes = index.Changes + changes };
        if (!isAppend || !IsStreaming(history))
        {
            return IsOutgrown(counted, facts) ? history.WithNewIndex(version) : history.With(counted);
        }

        return FindSuccessor(record, counted, version) is { } successor
            ? history with { Indexes = [.. history.Indexes!, successor] }
            : history.With(counted);
    }

    /// <summary>Whether a version with these facts should have a new index, and can.</summary>
    private bool IsOutgrown(StoredIndex index, GraphFacts facts) =>
        index.Changes > ShareForNewIndex * facts.Edges && _indexing.FindObstacle(facts.Vertices, facts.Edges, facts.Weighted) is null;

    /// <summary>The index of the latest version, if that is to be built before any search asks for it.</summary>
    private StoredIndex? FindIndexToBuildAhead(History? history) =>
        _settings.IndexesAhead && history?.IndexOf(history.Latest.Number) is { Stored: null } index && index.Id != _hopelessIndex
            ? index
            : null;

    private bool HasIndexingToDo(History? history) =>
        _indexRuns.Count > 0 || FindIndexToBuildAhead(history) is not null || NeedsRenewal(history);

    /// <summary>Starts the building that the latest version needs, and stops those that nobody needs any more.</summary>
    private void TendIndexes(History? history)
    {
        StoredIndex? ahead = FindIndexToBuildAhead(history);
        foreach ((Guid id, IndexRun run) in _indexRuns.ToList())
        {
            if (history?.FindIndex(id) is null || (id != ahead?.Id && !run.IsAwaited))
            {
                run.Stop.Cancel();
            }
        }

        if (ahead is not null && !_stopping.IsCancellationRequested)
        {
            StartIndex(history!, ahead);
        }
    }

    private IndexRun StartIndex(History history, StoredIndex index)
    {
        if (!_indexRuns.TryGetValue(index.Id, out IndexRun? run))
        {
            run = new(CancellationTokenSource.CreateLinkedTokenSource(_stopping.Token));
            _indexRuns[index.Id] = run;
            run.Outcome = BuildIndexAsync(history.ContentOf(index.Version), index, run);
            CollectLater();
        }

        return run;
    }

    /// <summary>Returns the failure, since there may be nobody to throw it to.</summary>
    private async Task<Exception?> BuildIndexAsync(GraphContent source, StoredIndex part, IndexRun run)
    {
        // The building is not charged to the request that happens to start it.
        Reservation.Current = null;
        CancellationToken stop = run.Stop.Token;
        using IDisposable reading = _leases.HoldUntilDisposed(source);
        try
        {
            CommunityIndex index = await Task.Run(() => _indexing.BuildAsync(part.Id, source, run.Build, stop));
            run.Build.Report("storing", 1);
            GraphRecord indexed = await WriteOwnAsync(async intend =>
            {
                StoredBundle stored = await Task.Run(() => Bundles.WriteAsync(index.ToBundle(), _engine.Blocks, intend, stop));
                GraphRecord after = await _record.UpdateAsync(record => CommitIndex(record, part.Id, stored));
                _leases.NoteIndex(after.History?.FindIndex(part.Id));
                return after;
            });
            _logger.IndexBuilt(Name, part.Version);
            if (_settings.IndexesAhead && indexed.History is { } history)
            {
                StartSharding(history, history.Bases[^1], onlyIfTooLarge: true);
            }

            return null;
        }
        catch (Exception error) when (stop.IsCancellationRequested)
        {
            return new TransientException($"The building of the index was stopped: {error.Message}");
        }
        catch (Exception error)
        {
            _logger.IndexFailed(error, Name);
            Exception explained = ExplainFailedIndex(error);
            _hopelessIndex = explained is CoterieException { Code: not ErrorCodes.Unavailable } ? part.Id : _hopelessIndex;
            return explained;
        }
        finally
        {
            _indexRuns.Remove(part.Id);
            run.Stop.Dispose();
        }
    }

    private GraphRecord CommitIndex(GraphRecord record, Guid id, StoredBundle stored) =>
        record.History?.FindIndex(id) is { Stored: null } index && FindWhole(record, stored.Write) is not null
            ? record.With(record.History.With(index with { Stored = stored }), _settings.KeepVersions)
            : record;

    private sealed record IndexRun(CancellationTokenSource Stop)
    {
        public IndexBuild Build { get; } = new();

        public Task<Exception?> Outcome { get; set; } = Task.FromResult<Exception?>(null);

        /// <summary>Whether somebody has asked for the index, so that a later version does not end the building.</summary>
        public bool IsAwaited { get; set; }
    }
}
