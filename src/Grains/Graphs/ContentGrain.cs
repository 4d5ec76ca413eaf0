using Coterie.Engine.Budget;
using Coterie.Engine.Services;
using Coterie.Grains.Interfaces;
using Orleans.Concurrency;

namespace Coterie.Grains.Graphs;

[GrainType("content"), StatelessWorker, Reentrant]
internal sealed class ContentGrain(EngineServices engine) : Grain, IContentGrain
{
    public Task<Page<string>> ReadVerticesAsync(GraphLease lease, string prefix, long start) =>
        engine.Content.ReadVerticesAsync(lease, prefix, start);

    public Task<Page<Edge>> ReadEdgesAsync(GraphLease lease, long start) => engine.Content.ReadEdgesAsync(lease, start);

    public Task<Page<VertexAttributes>> ReadAttributesAsync(GraphLease lease, long start) =>
        engine.Content.ReadAttributesAsync(lease, start);

    public async Task CheckSeedsAsync(int seeds, long characters)
    {
        if (seeds > engine.Context.Settings.MaxSeeds)
        {
            throw engine.Context.Settings.TooManySeeds();
        }

        // They arrive as a message, become strings, and go back in the answer.
        await Reservation.GrowCurrentAsync(2 * Footprint.OfStrings(seeds, characters));
    }
}
