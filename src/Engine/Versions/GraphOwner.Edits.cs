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
        if (_waitingEdits > _settings.MaxQueue)
        {
            throw new CoterieException(
                ErrorCodes.Busy, $"The graph's edits have reached the limit --max-queue of {_settings.MaxQueue}; try again shortly.");
        }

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

    /// <summary>Null if another version came between.</summary>
    private async Task<GraphInfo?> TryEditAsync(GraphEdit edit, WriteRequest request, Func<BlockWrite, Task> intend)
    {
        History seen = HistoryOf(await _record.ReadAsync());
        int before = seen.Latest.Number;
        GraphContent content = seen.ContentOf(seen.Latest.Number);
        using IDisposable reading = _leases.HoldUntilDisposed(content);
        (StoredGraph graph, Patch patch, Overlay overlay, GraphFacts facts) = await Task.Run(async () =>
        {
            StoredGraph graph = await _engine.Opener.OpenAsync(content);
            EditPlanner planner = new(graph, edit);
            (Patch patch, Overlay overlay) = await planner.PlanAsync(before + 1);
            return (graph, patch, overlay, DegreeStatistics.Summarize(overlay.Totals, overlay.Degrees, planner.Notes));
        });

        StoredLayer? layer = null;
        if (!patch.IsEmpty)
        {
            layer = await LayerWriter.WriteAsync(patch, before + 1, seen.LayersOf(before), _engine.Blocks, intend);
        }

        bool wantsMerge = overlay.Backlog > _settings.MergeThreshold(graph.Base.ResidentBytes) || content.Layers.Length >= MostLayers;
        bool isOurs = false;
        GraphInfo? made = await CommitVersionAsync(layer?.Write, request, (record, version) =>
        {
            isOurs = record.History?.Branch == seen.Branch && version == before + 1;
            if (!isOurs)
            {
                return default;
            }

            History history = CountTowardsNextIndex(record.History!, version, patch.Changes, facts);
            wantsMerge &= history.Bases[^1].Write.Id == content.Base;
            return (history with { Layers = layer is null ? history.Layers : [.. history.Layers, layer], WantsMerge = wantsMerge }, facts);
        });
        if (isOurs && layer is not null)
        {
            _backlog = overlay.Backlog;
            _engine.Opener.Keep(content, overlay, graph.Overlay);
            if (wantsMerge)
            {
                await TidyAsync();
            }
        }

        return made;
    }
}
