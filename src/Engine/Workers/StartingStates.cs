using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Workers;
using Coterie.Engine.Columns;
using Coterie.Engine.Exclusions;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Names;
using Coterie.Engine.Results;

namespace Coterie.Engine.Workers;

/// <summary>Reads what a kernel starts from: its last checkpoint, given communities, the result of an earlier job, or nothing.</summary>
internal sealed class StartingStates(EngineContext engine, ResultReader results)
{
    public async Task<Bundle> ReadAsync(Assignment assignment, OrderedGraph graph, CancellationToken cancellation)
    {
        if ((assignment.Checkpoint?.State ?? assignment.Start) is { } stored)
        {
            return await stored.ReadAsync(engine.Blocks);
        }

        if (assignment.Method is not UpdatableMethod { From: { } from })
        {
            return new();
        }

        IJobOwner job = engine.Peers.Job(from);
        try
        {
            return await ReadEarlierAsync(await job.OfferAsync(), assignment, graph, cancellation);
        }
        catch (CoterieException)
        {
            // If the job has just been deleted, say that rather than that its blocks are missing.
            await job.OfferAsync();
            throw;
        }
    }

    private async Task<Bundle> ReadEarlierAsync(
        EarlierJob earlier, Assignment assignment, OrderedGraph graph, CancellationToken cancellation)
    {
        StoredResult result = earlier.Result;
        int[]? numbers = assignment.Scope is null && earlier.Vertices == await engine.Opener.IdentifyVerticesAsync(assignment.Content)
            ? null
            : await NameMatching.LocateAsync(graph.OpenNames(), await result.Names.OpenAsync(engine.Blocks, engine.Cache), cancellation);
        Grouping grouping = await results.ReadGroupingAsync(result);
        int level = earlier.Level < grouping.Figures.Count ? earlier.Level.Value : grouping.ChosenLevel;
        double resolution = result.Details.Resolution ?? result.Resolution;
        CommunityList communities = results.ListCommunities(result, grouping, level);
        Bundle state = EarlierResult.ToState(grouping, level, communities, resolution, earlier.Vertices.Count, numbers);

        // Another part of the graph has another volume, which changes what is best even for a vertex with the same edges.
        if (earlier.Within != assignment.Method.Within || earlier.Exclusion != Exclusion.Of(assignment.Method)?.Hash())
        {
            new EarlierResult(state).DropFingerprints();
        }

        return state;
    }
}
