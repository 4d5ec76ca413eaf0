using Coterie.Contracts.Graphs;
using Coterie.Grains.Interfaces;

namespace Coterie.Client.Grains;

/// <summary>Sends an edit. After a time-out it asks the graph what became of it, and sends it again only if it was lost.</summary>
/// <param name="ticket">See <see cref="ILargeEditGrain"/>.</param>
public sealed class EditCall(IGrainFactory grains, string name, GraphEdit edit, string? key, Precondition? precondition, Guid ticket)
{
    private const long LargestUnannounced = 1 << 20;

    private readonly IGraphGrain _graph = grains.Graph(name);
    private readonly string _key = key ?? Guid.NewGuid().ToString();
    private bool _wasSent;

    private ILargeEditGrain Watcher => _graph.AsReference<ILargeEditGrain>();

    public Task<GraphInfo> RunAsync(CancellationToken cancellation) =>
        GrainCalls.Retry.RunAsync(() => TryAsync(cancellation), cancellation);

    private async Task<GraphInfo> TryAsync(CancellationToken cancellation)
    {
        while (_wasSent && await WatchAsync() is { } status)
        {
            cancellation.ThrowIfCancellationRequested();
            if (status.Graph is { } made)
            {
                return made;
            }
        }

        EditSize size = EditSize.Of(edit);
        if (size.Memory > LargestUnannounced)
        {
            await NewerCalls.TryAsync(() => Watcher.AnnounceEditAsync(ticket, size));
        }

        cancellation.ThrowIfCancellationRequested();
        _wasSent = true;
        RequestContext.Set(ILargeEditGrain.TicketEntry, ticket);
        return edit.IncreaseEdges.Count > 0
            ? await Watcher.EditAsync(edit, _key, precondition)
            : await _graph.EditAsync(edit, _key, precondition);
    }

    private async Task<EditStatus?> WatchAsync()
    {
        EditStatus? status = null;
        await NewerCalls.TryAsync(async () => status = await Watcher.WatchEditAsync(ticket));
        return status;
    }
}
