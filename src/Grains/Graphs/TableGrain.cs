using Coterie.Engine.Services;
using Coterie.Grains.Interfaces;
using Orleans.Concurrency;

namespace Coterie.Grains.Graphs;

[GrainType("table"), StatelessWorker]
internal sealed class TableGrain(EngineServices engine) : Grain, ITableGrain
{
    public Task<VertexTable> ListVerticesAsync(GraphLease lease, VertexTableOptions options) =>
        engine.Tables.ListVerticesAsync(lease, options);

    public Task<VertexTable> ListResultVerticesAsync(GraphLease lease, string job, JobVertexTableOptions options) =>
        engine.Tables.ListResultVerticesAsync(lease, job, options);

    public Task<CommunityListing> ListCommunitiesAsync(string job, CommunityTableOptions options) =>
        engine.Tables.ListCommunitiesAsync(job, options);
}
