using Coterie.Contracts.Calls;
using Coterie.Engine.Budget;
using Coterie.Engine.Export;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;

namespace Coterie.Engine.Services;

/// <summary>One version of a graph, read and searched by this engine.</summary>
/// <param name="content">Reads its vertices, edges and attributes.</param>
internal sealed class EngineGraph(GraphInfo info, EngineServices engine, ContentReader content)
    : LeasedGraph(info, new OwnSearches(engine), Retry.Transient, engine.Context.Time)
{
    private IGraphOwner Owner => engine.Context.Peers.Graph(Info.Name);

    public override async Task<IReadOnlyList<string>> ExportAsync(Stream output, ExportOptions options, CancellationToken cancellation)
    {
        StreamTarget target = new(output);
        await engine.Exporter.WriteGraphAsync(new(Info, this), options, target, cancellation);
        return target.Notes;
    }

    public override Task ExportAttributesAsync(Stream output, ExportOptions options, CancellationToken cancellation) =>
        engine.Exporter.WriteAttributesAsync(new(Info, this), options, new StreamTarget(output), cancellation);

    protected override Task<GraphLease> LeaseAsync() => Owner.LeaseAsync(Info.Id, Info.Version);

    protected override Task RenewAsync(GraphLease lease) => Owner.RenewAsync(lease);

    protected override Task<IndexStatus> AskIndexStatusAsync() => Owner.GetIndexStatusAsync(Info.Id, Info.Version);

    protected override async Task<Job> SubmitAsync(string id, JobMethod method) =>
        engine.Open(await engine.Context.Peers.Job(id).SubmitAsync(Info.Name, Info.Id, Info.Version, method));

    protected override Task<Page<string>> ReadVertexPageAsync(GraphLease lease, string prefix, long start) =>
        engine.Gate.RunInPoolAsync(RequestKind.Page, () => content.ReadVerticesAsync(lease, prefix, start));

    protected override Task<Page<Edge>> ReadEdgePageAsync(GraphLease lease, long start) =>
        engine.Gate.RunInPoolAsync(RequestKind.Page, () => content.ReadEdgesAsync(lease, start));

    protected override Task<Page<VertexAttributes>> ReadAttributePageAsync(GraphLease lease, long start) =>
        engine.Gate.RunInPoolAsync(RequestKind.Page, () => content.ReadAttributesAsync(lease, start));

    protected override Task<DegreeCount[]> CountDegreesAsync(GraphLease lease) =>
        engine.Gate.RunInPoolAsync(RequestKind.Picture, () => engine.Pictures.CountDegreesAsync(lease));

    protected override Task<Subgraph> CutAsync(GraphLease lease, SubgraphOptions options) => engine.Gate.RunInPoolAsync(
        RequestKind.Picture,
        () => engine.Pictures.CutAsync(lease, options.Vertices?.ToArray(), options.Seeds?.ToArray() ?? [], options.Limit, options.Fringe));

    protected override Task<VertexTable> ListVerticesAsync(GraphLease lease, VertexTableOptions options) =>
        engine.Gate.RunInPoolAsync(RequestKind.Page, () => engine.Tables.ListVerticesAsync(lease, options));

    private sealed class OwnSearches(EngineServices engine) : ISearchPool
    {
        public int Count => 1;

        public Task<SearchReply> SearchAsync(SearchRequest request, CancellationToken cancellation) =>
            engine.Gate.RunInPoolAsync(RequestKind.Search, () => engine.Searches.SearchAsync(request, key: null, cancellation));

        /// <summary>The seeds are in this process already, so there is nothing to spare by asking first.</summary>
        public Task<SearchError?> CheckSeedsAsync(int seeds, long characters) => Task.FromResult<SearchError?>(null);
    }
}
