using Coterie.Contracts.Storage;
using Coterie.Engine.Edits;
using Coterie.Engine.Graphs;

namespace Coterie.Engine.Versions;

/// <summary>Edits go one at a time. Each is worked out off the owner's scheduler, so that searches go on meanwhile.</summary>
public partial class GraphOwner
{
    private const int MostLayers = 64;

    private readonly SemaphoreSlim _editing = new(1);
    private int _waitingEdits;

    private async Task<GraphInfo> QueueEditAsync(GraphEdit edit, WriteRequest request)
    {
        CheckQueue();
        _waitingEdits++;
        await _editing.WaitAsync();
        try
        {
            await LetMergeCatchUpAsync();
            GraphInfo? made = null;
            while (made is null)
            {
                made = await FindReceiptAsync(request) ?? await WriteOwnAsync(intend => TryEditAsync(edit, request, intend));
            }

            return made;
        }
        finally
        {
            _waitingEdits--;
            _editing.Release();
        }
    }

    private void CheckQueue()
    {
        if (_waitingEdits + _appends.Count > _settings.MaxQueue)
        {
            throw new CoterieException(
                ErrorCodes.Busy, $"The graph's edits have reached the limit --max-queue of {_settings.MaxQueue}; try again shortly.");
        }
    }

    /// <summary>Null if another version came between.</summary>
    private async Task<GraphInfo?> TryEditAsync(GraphEdit edit, WriteRequest request, Func<BlockWrite, Task> intend)
    {
        History seen = HistoryOf(await _record.ReadAsync());
        SideCheck? sides = SideCheck.Of(seen.Bases[^1].Reading);
        return await TryChangeAsync(seen, request, async (graph, version) =>
        {
            EditPlanner planner = new(graph, edit, sides);
            PlannedChange change = await planner.ApplyAsync(await planner.MakePatchAsync(), version);
            StoredLayer? layer = await WriteLayerAsync(seen, change.Patch, intend);
            return new(change with { Facts = change.Facts with { NewestTime = seen.Latest.Facts.NewestTime } }, layer, seen);
        });
    }

    private async Task<StoredLayer?> WriteLayerAsync(History seen, Patch patch, Func<BlockWrite, Task> intend) => patch.IsEmpty
        ? null
        : await LayerWriter.WriteAsync(patch, seen.Latest.Number + 1, seen.LayersOf(seen.Latest.Number), _engine.Blocks, intend);

    /// <summary>Commits a change as the version after the latest that was seen. Null if another came between.</summary>
    private async Task<GraphInfo?> TryChangeAsync(History seen, WriteRequest request, Func<StoredGraph, int, Task<WrittenChange>> write)
    {
        int before = seen.Latest.Number;
        GraphContent content = seen.ContentOf(before);
        using IDisposable reading = _leases.HoldUntilDisposed(content);
        StoredGraph graph = await Task.Run(() => _engine.Opener.OpenAsync(content).AsTask());
        ((Patch patch, Overlay overlay, GraphFacts facts), StoredLayer? layer, History logged) =
            await Task.Run(() => write(graph, before + 1));

        BlockWrite[] newSegments = [.. logged.LogWrites.ExceptBy(seen.LogWrites.Select(write => write.Id), write => write.Id)];
        bool wantsMerge = overlay.Backlog > _settings.MergeThreshold(graph.Base.ResidentBytes) || content.Layers.Length >= MostLayers;
        bool isOurs = false;
        GraphInfo? made = await CommitVersionAsync(layer?.Write, request, (record, version) =>
        {
            isOurs = record.History?.Branch == seen.Branch && version == before + 1 && AreWhole(record, newSegments);
            if (!isOurs)
            {
                return default;
            }

            bool isAppend = !ReferenceEquals(logged, seen);
            History history = CountTowardsNextIndex(record, version, patch.Changes, facts, isAppend);
            wantsMerge &= history.Bases[^1].Write.Id == content.Base;
            StoredLayer[] layers = layer is null ? history.Layers : [.. history.Layers, layer];
            return (history with { Layers = layers, Rows = logged.Rows, AppendKeys = logged.AppendKeys, WantsMerge = wantsMerge }, facts);
        });
        if (isOurs && layer is not null)
        {
            _backlog = overlay.Backlog;
            _engine.Opener.Keep(content, overlay, graph.Overlay);
            if (wantsMerge && MayMerge)
            {
                await TidyAsync();
            }
        }

        return made;
    }

    /// <param name="Layer">Null if the change is empty.</param>
    /// <param name="Logged">The history that was seen, with the logs that it has after the change.</param>
    private sealed record WrittenChange(PlannedChange Change, StoredLayer? Layer, History Logged);
}
