using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Workers;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Names;
using Coterie.Engine.Results;

namespace Coterie.Engine.Workers;

/// <summary>Reads what a kernel starts from: its last checkpoint, the result of an earlier job, or nothing.</summary>
internal sealed class StartingStates(EngineContext engine, ResultReader results)
{
    public async Task<Bundle> ReadAsync(Assignment assignment, OrderedGraph graph, CancellationToken cancellation)
    {
        if (assignment.Checkpoint is { } checkpoint)
        {
            return await checkpoint.State.ReadAsync(engine.Blocks);
        }

        if (assignment.Method is not UpdatableMethod { From: { } from })
        {
            return new();
        }

        IJobOwner job = engine.Peers.Job(from);
        try
        {
            return await ReadEarlierAsync(await job.OfferAsync(), assignment.Content, graph, cancellation);
        }
        catch (CoterieException)
        {
            // If the job has just been deleted, say that rather than that its blocks are missing.
            await job.OfferAsync();
            throw;
        }
    }

    /// <summary>For each name of today, its place among the earlier names. Both lists are in name order.</summary>
    private static async Task<int[]> MatchAsync(NameIndex today, NameIndex earlier, CancellationToken cancellation)
    {
        int[] numbers = new int[today.Count];
        Array.Fill(numbers, EarlierResult.None);
        for (int now = 0, before = 0, nowLoaded = 0, beforeLoaded = 0; now < today.Count && before < earlier.Count;)
        {
            cancellation.ThrowIfCancellationRequested();
            nowLoaded = now < nowLoaded ? nowLoaded : await today.LoadNextAsync(now);
            beforeLoaded = before < beforeLoaded ? beforeLoaded : await earlier.LoadNextAsync(before);
            int order = today[now].SequenceEqual(earlier[before]) ? 0 : NameOrder.Compare(today[now], earlier[before]);
            numbers[now] = order == 0 ? before : EarlierResult.None;
            now += order <= 0 ? 1 : 0;
            before += order >= 0 ? 1 : 0;
        }

        return numbers;
    }

    private async Task<Bundle> ReadEarlierAsync(
        EarlierJob earlier, GraphContent content, OrderedGraph graph, CancellationToken cancellation)
    {
        StoredResult result = earlier.Result;
        int[]? numbers = earlier.Vertices == await engine.Opener.IdentifyVerticesAsync(content)
            ? null
            : await MatchAsync(graph.OpenNames(), await result.Names.OpenAsync(engine.Blocks, engine.Cache), cancellation);
        Grouping grouping = await results.ReadGroupingAsync(result);
        int level = earlier.Level < grouping.Figures.Count ? earlier.Level.Value : grouping.ChosenLevel;
        double resolution = result.Details.Resolution ?? result.Resolution;
        CommunityList communities = results.ListCommunities(result, grouping, level);
        return EarlierResult.ToState(grouping, level, communities, resolution, earlier.Vertices.Count, numbers);
    }
}
