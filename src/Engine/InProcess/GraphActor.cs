using Coterie.Contracts.Storage;
using Coterie.Engine.Hosting;
using Coterie.Engine.Versions;

namespace Coterie.Engine.InProcess;

internal sealed class GraphActor(GraphOwner graph, CancellationToken closed) : Actor(closed), IGraphOwner
{
    /// <summary>Whether it has no background work, so that it may be dropped and made again from its record.</summary>
    public bool IsAtRest => graph.IsAtRest;

    public Task<GraphInfo> GetAsync(int? version) => CallAsync(() => graph.GetAsync(version));

    public Task<GraphInfo[]> ListVersionsAsync() => CallAsync(graph.ListVersionsAsync);

    public Task<GraphLease> LeaseAsync(Guid graphId, int version) => CallAsync(() => graph.LeaseAsync(graphId, version));

    public Task RenewAsync(GraphLease lease) => CallAsync(() => graph.RenewAsync(lease));

    public Task<GraphLease> VetAsync(GraphLease lease) => CallAsync(() => graph.VetAsync(lease));

    public Task<GraphInfo> EditAsync(GraphEdit edit, string? idempotencyKey, Precondition? precondition) =>
        CallAsync(() => graph.EditAsync(edit, idempotencyKey, precondition, ticket: Guid.NewGuid(), KeyInfo.Anyone));

    public Task DeleteAsync(string? idempotencyKey, Precondition? precondition) =>
        CallAsync(() => graph.DeleteAsync(idempotencyKey, precondition));

    public Task DeleteVersionAsync(int version, string? idempotencyKey, Precondition? precondition) =>
        CallAsync(() => graph.DeleteVersionAsync(version, idempotencyKey, precondition));

    public Task DeleteVersionsBeforeAsync(int version, Precondition? precondition) =>
        CallAsync(() => graph.DeleteVersionsBeforeAsync(version, precondition));

    public Task<Retention> GetRetentionAsync() => CallAsync(graph.GetRetentionAsync);

    public Task SetRetentionAsync(Retention retention, Precondition? precondition) =>
        CallAsync(() => graph.SetRetentionAsync(retention, precondition));

    public Task<GraphInfo?> FindReceiptAsync(WriteRequest request) => CallAsync(() => graph.FindReceiptAsync(request));

    public Task IntendAsync(BlockWrite write, Guid import) => CallAsync(() => graph.IntendAsync(write, import));

    public Task<GraphInfo?> CommitAsync(Guid write, GraphFacts facts, WrittenAttributes? attributes, WriteRequest request) =>
        CallAsync(() => graph.CommitAsync(write, facts, attributes, request));

    public Task<GraphInfo?> CommitAttributesAsync(
        WrittenAttributes attributes, GraphContent numberedAs, string[] notes, WriteRequest request) =>
        CallAsync(() => graph.CommitAttributesAsync(attributes, numberedAs, notes, request));

    public Task<AppendTarget> GetAppendTargetAsync() => CallAsync(graph.GetAppendTargetAsync);

    public Task<GraphInfo?> AppendAsync(RowBatch rows, WriteRequest request) => CallAsync(() => graph.AppendAsync(rows, request));

    public Task<GraphInfo> IndexAsync(string? idempotencyKey, Precondition? precondition) =>
        CallAsync(() => graph.IndexAsync(idempotencyKey, precondition, KeyInfo.Anyone));

    public Task<IndexStatus> GetIndexStatusAsync(Guid graphId, int version) => CallAsync(() => graph.GetIndexStatusAsync(graphId, version));

    public Task<StoredBundle?> AwaitIndexAsync(Guid index) => CallAsync(() => graph.AwaitIndexAsync(index));

    /// <summary>The blocks are in this process's memory, which a second copy of the rows would only waste.</summary>
    public Task<StoredBundle?> FindShardsAsync(Guid storedBase) => Task.FromResult<StoredBundle?>(null);

    public Task TidyAsync() => CallAsync(graph.TidyAsync);

    protected override Task OnCloseAsync() => graph.StopAsync();
}

internal sealed class CatalogActor(GraphCatalog catalog, CancellationToken closed) : Actor(closed), IGraphCatalog
{
    public Task<GraphInfo[]> ListAsync() => CallAsync(catalog.ListAsync);

    public Task AddAsync(string name) => CallAsync(() => catalog.AddAsync(name));

    public Task RemoveAsync(string name) => CallAsync(() => catalog.RemoveAsync(name));

    protected override Task OnCloseAsync() => Task.CompletedTask;
}
