namespace Coterie;

/// <summary>Sends an edit. After a time-out it asks the graph what became of it, and sends it again only if it was lost.</summary>
internal sealed class EditCall(IGraphGrain graph, GraphEdit edit, string key, Precondition? precondition, Guid ticket)
{
    private const long LargestUnannounced = 1 << 20;

    private readonly ILargeEditGrain _watcher = graph.AsReference<ILargeEditGrain>();
    private bool _wasSent;

    public Task<GraphInfo> RunAsync(CancellationToken cancellation) => Retry.RunAsync(() => TryAsync(cancellation), cancellation);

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
            await NewerCalls.TryAsync(() => _watcher.AnnounceEditAsync(ticket, size));
        }

        cancellation.ThrowIfCancellationRequested();
        _wasSent = true;
        RequestContext.Set(ILargeEditGrain.TicketEntry, ticket);
        return await graph.EditAsync(edit, key, precondition);
    }

    private async Task<EditStatus?> WatchAsync()
    {
        EditStatus? status = null;
        await NewerCalls.TryAsync(async () => status = await _watcher.WatchEditAsync(ticket));
        return status;
    }
}
