using Coterie.Engine.Services;
using Coterie.Grains.Interfaces;
using Orleans.Concurrency;

namespace Coterie.Grains.Graphs;

[GrainType("picture"), StatelessWorker]
internal sealed class PictureGrain(EngineServices engine) : Grain, IPictureGrain
{
    public Task<DegreeCount[]> CountDegreesAsync(GraphLease lease) => engine.Pictures.CountDegreesAsync(lease);

    public Task<Subgraph> CutAsync(GraphLease lease, string[]? vertices, string[] seeds, int limit, int fringe) =>
        engine.Pictures.CutAsync(lease, vertices, seeds, limit, fringe);

    public Task<Subgraph> CutResultAsync(GraphLease lease, string job, int level, int? community, string? around, int limit, int fringe) =>
        engine.Pictures.CutResultAsync(lease, job, level, community, around, limit, fringe);

    public Task<Survey> SurveyAsync(GraphLease lease, string job, int level, int limit) =>
        engine.Pictures.SurveyAsync(lease, job, level, limit);
}
