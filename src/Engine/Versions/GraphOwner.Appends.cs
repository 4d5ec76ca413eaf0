using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Edits;
using Coterie.Engine.Events;
using Coterie.Engine.Graphs;

namespace Coterie.Engine.Versions;

/// <summary>Commits appends in groups, which take turns with edits.</summary>
public partial class GraphOwner
{
    private static readonly TimeSpan MemoryOfAppends = TimeSpan.FromMinutes(5);

    private readonly AppendQueue _appends = new();
    private Task _appending = Task.CompletedTask;
    private DateTimeOffset _lastAppend;

    // These follow from the stored logs, and change before a commit does. So each counts only while its log is the record's own.
    private LiveRows? _liveRows;
    private AppendKeys? _appendKeys;

    private bool RemembersAppends => _appendKeys is not null || _liveRows is not null;

    public async Task<AppendTarget> GetAppendTargetAsync()
    {
        // Only an answer that there is no graph is final. Rows that were read for an earlier import are sent back.
        History history = (await _record.ReadAsync()).History ?? HistoryOf(await _record.ReadLatestAsync());
        return new(history.Bases[^1].Import, history.Bases[^1].Reading, history.Latest.Facts.Weighted);
    }

    public Task<GraphInfo?> AppendAsync(RowBatch rows, WriteRequest request)
    {
        CheckQueue();
        WaitingAppend append = new(rows, request);
        _appends.Add(append);
        if (_appending.IsCompleted)
        {
            _appending = CommitWaitingAppendsAsync();
        }

        return append.Outcome.Task;
    }

    private static RowRules RulesFor(RowBatch rows, History history)
    {
        GraphReading? reading = history.Bases[^1].Reading;
        ReadingOptions options = reading?.Options ?? new() { Repeats = rows.Repeats };

        // Kept rows have one rule for good. Without them, a graph may gain weights as it does by an edit.
        return RowRules.Of(options, history.Rows is null ? history.Latest.Facts.Weighted || rows.Weighted : reading!.Weighted);
    }

    private async Task CommitWaitingAppendsAsync()
    {
        while (_appends.Count > 0)
        {
            await _appends.GatherAsync();
            await _editing.WaitAsync();
            try
            {
                await LetMergeCatchUpAsync();
                List<WaitingAppend> group = _appends.TakeGroup(_settings.MaxEdit);
                await SettleAsync(group);
                _appends.NoteCommit(group.Count);
            }
            finally
            {
                _lastAppend = _time.GetUtcNow();
                _editing.Release();
                CollectLater();
            }
        }
    }

    /// <summary>Gives each append its outcome, and throws nothing.</summary>
    private async Task SettleAsync(List<WaitingAppend> group)
    {
        try
        {
            using Reservation memory = await _tickets.ReserveAsync(
                new(group.Sum(append => append.Size.Changes), group.Sum(append => append.Size.Characters)));
            Reservation.Current = memory;
            while (group.Exists(append => append.IsOpen))
            {
                await WriteOwnAsync(intend => TryAppendAsync(group, intend));
            }
        }
        catch (CoterieException error)
            when (group.Count > 1 && error.Code is ErrorCodes.InvalidRequest or ErrorCodes.LimitExceeded or ErrorCodes.QuotaExceeded)
        {
            // The fault may lie with one of them, and must not fail the others.
            foreach (WaitingAppend append in group.Where(append => append.IsOpen))
            {
                await SettleAsync([append]);
            }
        }
        catch (Exception error)
        {
            LogFailedEdit(error);
            group.ForEach(append => append.Outcome.TrySetException(error));
        }
    }

    /// <summary>Null if there was nothing to commit, or if another version came between.</summary>
    private async Task<GraphInfo?> TryAppendAsync(List<WaitingAppend> group, Func<BlockWrite, Task> intend)
    {
        // A repeat is answered on the word of this record, so the store confirms it.
        GraphRecord record = await _record.UpdateAsync(record => record);
        History seen = HistoryOf(record);
        AppendKeys keys = await RecallKeysAsync(seen);
        group.ForEach(append => AnswerWithoutCommit(append, record, keys));
        WaitingAppend[] open = [.. group.Where(append => append.IsOpen)];
        if (open.Length == 0)
        {
            _appendKeys = keys;
            return null;
        }

        RowRules rules = RulesFor(open[0].Rows, seen);
        LiveRows? live = RecallRows(seen, rules);
        GraphContent content = seen.ContentOf(seen.Latest.Number);
        AppendStart start =
            new(rules, seen.Latest.Facts.NewestTime, live, vertices => _engine.Opener.FindWithoutAttributesAsync(content, vertices));
        GraphInfo? made = null;
        try
        {
            made = await TryChangeAsync(seen, open[0].Request with { Key = null }, WriteAsync);
        }
        finally
        {
            if (made is null)
            {
                ForgetAppends();
            }
        }

        if (made is not null)
        {
            _appendKeys = keys;
            foreach (WaitingAppend append in open)
            {
                append.Outcome.SetResult(open.Length == 1 ? made : made with { Notes = (string[])[.. append.Rows.Notes, .. made.Notes] });
            }
        }

        return made;

        async Task<WrittenChange> WriteAsync(StoredGraph graph, int version)
        {
            AppendPlanner planner = new(graph, Array.ConvertAll(open, append => append.Rows), start);
            Patch patch = await planner.MakePatchAsync();

            // The store takes the rows and the layer while the overlay is worked out.
            Task logging = live?.StoreAsync(planner.Arrivals, planner.Cutoff, intend) ?? Task.CompletedTask;
            Task<StoredLayer?> layering = WriteLayerAsync(seen, patch, intend);
            Task<PlannedChange> applying = planner.ApplyAsync(patch, version);
            await Task.WhenAll(logging, layering, applying);
            PlannedChange change = await applying;

            // On the rare occasion that the totals had to be summed afresh, that layer is left to the collector.
            StoredLayer? layer = await (change.Patch.Totals == patch.Totals ? layering : WriteLayerAsync(seen, change.Patch, intend));
            await keys.AddAsync(open.Select(append => append.Key), version, _time.GetUtcNow(), intend);
            string[] notes = open is [var only] ? [.. only.Rows.Notes, .. change.Facts.Notes] : change.Facts.Notes;
            GraphFacts facts = change.Facts with { Notes = notes, NewestTime = planner.NewestTime };
            return new(change with { Facts = facts }, layer, seen with { Rows = live?.Stored, AppendKeys = keys.Stored });
        }
    }

    /// <summary>Answers a repeat, rows that were read for another import, and a request that is refused.</summary>
    private void AnswerWithoutCommit(WaitingAppend append, GraphRecord record, AppendKeys keys)
    {
        History history = record.History!;
        try
        {
            if (keys.FindVersion(append.Key, _time.GetUtcNow()) is { } number)
            {
                string[] note = [$"These rows were appended before, as version {number}, which is no longer kept."];
                append.Outcome.TrySetResult(history.Find(number) is { } kept
                    ? record.Describe(kept).ToInfo(Name)
                    : record.Describe(history.Latest).ToInfo(Name) with { Notes = note });
                return;
            }

            // This refuses the key of another kind of request, and a precondition that fails.
            _ = Admit(record, append.Request);
            if (append.Rows.Import != history.Bases[^1].Import)
            {
                append.Outcome.TrySetResult(null);
            }
        }
        catch (CoterieException refusal)
        {
            append.Outcome.TrySetException(refusal);
        }
    }

    private async Task<AppendKeys> RecallKeysAsync(History history)
    {
        StoredLog stored = history.AppendKeys ?? StoredLog.Empty;
        return ReferenceEquals(_appendKeys?.Stored, stored) ? _appendKeys : await AppendKeys.ReadAsync(stored, _engine.Blocks);
    }

    private LiveRows? RecallRows(History history, RowRules rules)
    {
        if (!ReferenceEquals(_liveRows?.Stored, history.Rows))
        {
            _liveRows?.Dispose();
            _liveRows = history.Rows is null
                ? null
                : new(history.Rows, rules, _engine.Blocks, _engine.Budget.Open("The graph's window", AdmissionPolicy.Import));
        }

        return _liveRows;
    }

    private void ForgetAppendsIfIdle()
    {
        if (_appending.IsCompleted && _time.GetUtcNow() - _lastAppend > MemoryOfAppends)
        {
            ForgetAppends();
        }
    }

    private void ForgetAppends()
    {
        _liveRows?.Dispose();
        _liveRows = null;
        _appendKeys = null;
    }
}
