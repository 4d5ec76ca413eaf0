using Coterie.Contracts.Storage;
using Coterie.Engine.Hosting;
using Coterie.Engine.Import;
using Coterie.Engine.Services;
using Coterie.Engine.Versions;
using Coterie.Grains.Callers;
using Coterie.Grains.Interfaces;
using Orleans.Concurrency;

namespace Coterie.Grains.Graphs;

/// <inheritdoc cref="IGraphOwner"/>
[Alias("coterie.graph-writer")]
internal interface IGraphWriterGrain : IGrainWithStringKey
{
    [Alias("find-receipt")]
    Task<GraphInfo?> FindReceiptAsync(WriteRequest request);

    [Alias("intend")]
    Task IntendAsync(BlockWrite write, Guid import);

    [Alias("commit")]
    Task<GraphInfo?> CommitAsync(Guid write, GraphFacts facts, WrittenAttributes? attributes, WriteRequest request);

    [Alias("commit-attributes")]
    Task<GraphInfo?> CommitAttributesAsync(WrittenAttributes attributes, GraphContent numberedAs, string[] notes, WriteRequest request);

    [Alias("get-append-target")]
    Task<AppendTarget> GetAppendTargetAsync();

    [Alias("append"), ResponseTimeout("00:10:00")]
    Task<GraphInfo?> AppendAsync(RowBatch rows, WriteRequest request);

    [Alias("await-index")]
    Task<StoredBundle?> AwaitIndexAsync(Guid index);

    [Alias("vet")]
    Task<GraphLease> VetAsync(GraphLease lease);

    [Alias("find-shards")]
    Task<StoredBundle?> FindShardsAsync(Guid storedBase);

    [Alias("tidy")]
    Task TidyAsync();
}

/// <summary>Hosts the owner of the graph whose name is the key.</summary>
[GrainType("graph"), Reentrant]
internal sealed class GraphGrain(IGrainContext context, IGrainRuntime runtime, EngineServices engine)
    : GraphOwner(context.GrainId.Key.ToString()!, engine.Context, engine.Tickets),
        IGrainBase, IGraphGrain, IGraphWriterGrain, IIndexGrain, ILargeEditGrain, IRetentionGrain, IShortAppendGrain
{
    private static readonly TimeSpan LifeAfterUpkeep = TimeSpan.FromMinutes(15);

    public IGrainContext GrainContext => context;

    public Task<GraphInfo> EditAsync(GraphEdit edit, string? idempotencyKey, Precondition? precondition)
    {
        Guid ticket = RequestContext.Get(ILargeEditGrain.TicketEntry) as Guid? ?? Guid.NewGuid();
        RequestContext.Remove(ILargeEditGrain.TicketEntry);
        return EditAsync(edit, idempotencyKey, precondition, ticket, CallerContext.Take());
    }

    public Task<GraphInfo> IndexAsync(string? idempotencyKey, Precondition? precondition) =>
        IndexAsync(idempotencyKey, precondition, CallerContext.Take());

    public Task<GraphInfo> AppendAsync(
        ReadOnlyMemory<byte> table, ReadingOptions options, string? idempotencyKey, Precondition? precondition)
    {
        if (table.Length > IShortAppendGrain.MostBytes)
        {
            throw new CoterieException(ErrorCodes.InvalidRequest, $"A short append has at most {IShortAppendGrain.MostBytes:N0} bytes.");
        }

        ShortAppend append = new(context.GrainId.Key.ToString()!, owner: this, engine.Context, engine.ImportSlots);
        return append.RunAsync(table, options, idempotencyKey, precondition, CallerContext.Take());
    }

    public Task OnDeactivateAsync(DeactivationReason reason, CancellationToken token) => StopAsync().WaitAsync(token);

    /// <summary>Orleans counts only calls as activity, and would collect a grain that is merely clearing up.</summary>
    protected override void OnUpkeep() => runtime.DelayDeactivation(context, LifeAfterUpkeep);
}

/// <summary>Calls a graph grain for the engine.</summary>
internal sealed class GraphPeer(IGrainFactory grains, string name) : IGraphOwner
{
    private IGraphGrain Reader => grains.GetGrain<IGraphGrain>(name);

    private IGraphWriterGrain Writer => grains.GetGrain<IGraphWriterGrain>(name);

    public Task<GraphInfo> GetAsync(int? version) => Reader.GetAsync(version);

    public Task<GraphInfo[]> ListVersionsAsync() => Reader.ListVersionsAsync();

    public Task<GraphLease> LeaseAsync(Guid graphId, int version) => Reader.LeaseAsync(graphId, version);

    public Task RenewAsync(GraphLease lease) => Reader.RenewAsync(lease);

    public Task<GraphLease> VetAsync(GraphLease lease) => Writer.VetAsync(lease);

    public Task<GraphInfo?> FindReceiptAsync(WriteRequest request) => Writer.FindReceiptAsync(request);

    public Task IntendAsync(BlockWrite write, Guid import) => Writer.IntendAsync(write, import);

    public Task<GraphInfo?> CommitAsync(Guid write, GraphFacts facts, WrittenAttributes? attributes, WriteRequest request) =>
        Writer.CommitAsync(write, facts, attributes, request);

    public Task<GraphInfo?> CommitAttributesAsync(
        WrittenAttributes attributes, GraphContent numberedAs, string[] notes, WriteRequest request) =>
        Writer.CommitAttributesAsync(attributes, numberedAs, notes, request);

    public Task<AppendTarget> GetAppendTargetAsync() => Writer.GetAppendTargetAsync();

    public Task<GraphInfo?> AppendAsync(RowBatch rows, WriteRequest request) => Writer.AppendAsync(rows, request);

    public Task<IndexStatus> GetIndexStatusAsync(Guid graphId, int version) =>
        grains.GetGrain<IIndexGrain>(name).GetIndexStatusAsync(graphId, version);

    public Task<StoredBundle?> AwaitIndexAsync(Guid index) => Writer.AwaitIndexAsync(index);

    public Task<StoredBundle?> FindShardsAsync(Guid storedBase) => Writer.FindShardsAsync(storedBase);

    public Task TidyAsync() => Writer.TidyAsync();
}
