using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// Leiden's refinement phase: splits each community into connected sub-communities, which become the vertices of the next level.
/// <para>Every vertex starts alone and is visited once. If it is still alone, it joins the sub-community of its own community
/// in which it gains most, and stays there. It joins one only if its <see cref="IObjective{TSelf}.GainOverBeingAlone"/>
/// there is positive. That needs an edge, so every sub-community is connected.</para>
/// <para>This departs from the paper in two ways. The choice is greedy instead of random, and neither the vertex nor the
/// sub-community is tested for being well connected to the rest of the community.</para>
/// </summary>
internal sealed class Refinement<TObjective>(JobContext job, TObjective objective, MoveScratch scratch)
    where TObjective : struct, IObjective<TObjective>
{
    /// <summary>Returns each vertex's sub-community.</summary>
    public int[] Run(LevelGraph graph, int[] communities, long seed) => Refine(graph, communities, visited: null, seed);

    /// <summary>Refines only the vertices that the focus names. The others of each community stay together.</summary>
    public int[] Run(LevelGraph graph, int[] communities, Focus focus, long seed)
    {
        if (focus.RefinedCount == 0)
        {
            return focus.SplitsComponents ? Components.Find(job, graph, communities) : [.. communities];
        }

        int[] parts = focus.SeparateRefined(communities);
        int[] keptParts = focus.SplitsComponents ? Components.Find(job, graph, parts) : parts;
        int[] labels = Refine(graph, parts, focus.Refined, seed);
        focus.JoinUnrefined(labels, keptParts);
        return labels;
    }

    private int[] Refine(LevelGraph graph, int[] communities, ulong[]? visited, long seed)
    {
        (int[] labels, AllowedLabels allowedLabels) = SingletonsByCommunity(communities);
        Partition<TObjective> subCommunities = new(job, graph, objective, labels, scratch);

        // One round is all. Given allowed labels, MoveRounds.MayMove lets only the vertices move that are still alone.
        MoveRounds<TObjective> rounds = new(job, graph, subCommunities, allowedLabels, scratch);
        rounds.Run(visited, SplitMix.Derive(seed, -1), unstable: null);
        return graph.Broadcast(job.Team, labels);
    }

    /// <summary>
    /// Gives each vertex a label of its own, so that the labels of each community form a range.
    /// A neighbour's label then shows without a look-up whether it is in the same community.
    /// </summary>
    private (int[] Labels, AllowedLabels Allowed) SingletonsByCommunity(int[] communities)
    {
        int[] starts = scratch.ZeroedCounters(communities.Length);
        int[] labels = LargeArrays.Uninitialized<int>(communities.Length);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            ref int membersSoFar = ref starts[communities[vertex] + 1];
            labels[vertex] = membersSoFar;
            membersSoFar++;
        }

        for (int community = 0; community < communities.Length; community++)
        {
            starts[community + 1] += starts[community];
        }

        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] += starts[communities[vertex]];
        }

        return (labels, new(communities, starts));
    }
}
