using Coterie.Algorithms.Global.Consensus;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// The Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre, 2008): <see cref="LocalMoving{TObjective}"/> and
/// <see cref="Aggregation"/> in turns, which <see cref="Multilevel"/> runs.
/// <para>Objective: <see cref="Modularity"/>, or any other <see cref="IObjective{TSelf}"/>.</para>
/// <para>Guarantees: the levels are nested, and the answer does not depend on threads, workers or crashes.
/// A community may be disconnected.</para>
/// <para>Cost: a few scans of the edges. A worker holds its share of them and O(vertices) of state.</para>
/// </summary>
public static class LouvainKernel
{
    private const long ArcsForRestarts = 4_000_000;

    // Every worker has the labels, strengths and community weights of all vertices. Only a very large job frees them between steps.
    private const int BytesPerVertex = 70;
    private const int BytesPerVertexIfFreed = 36;

    // A worker's own vertices also have the places of their rows, their cuts and their moves.
    private const int BytesPerOwnVertex = 30;

    // Messages that have been read, and have not been collected yet.
    private const long GarbageOfTeam = 64 << 20;

    /// <summary>The bytes that a worker needs, here and for Leiden: its shares of the graph and of the coarser ones.</summary>
    public static long EstimateMemory(JobSize size)
    {
        const int WideArc = sizeof(int) + sizeof(long);
        long arcs = 2 * size.Edges;
        long originalArc = size.Weighted ? WideArc : sizeof(int);
        long coarseArc = size.Weighted || arcs > uint.MaxValue ? WideArc : sizeof(int) + sizeof(uint);

        // A very large graph has one large coarse level at a time, with compact rows. Any other may have two.
        long coarse = size.IsVeryLarge ? (coarseArc == WideArc ? WideArc : sizeof(int)) : 2 * coarseArc;
        long rows = arcs * (originalArc + coarse) / size.Workers;
        long messages = size.Workers == 1 ? 0 : Math.Min(arcs, Aggregation.ArcsPerBatch) * 4 * coarseArc;
        long labels = Math.Min(size.Vertices, LinkCounter.MostLabelsInTable) + Math.Min(size.Vertices, LabelWeights.MostUnhashedLabels);
        long tables = size.Threads * sizeof(long) * labels;
        long copied = (size.IsVeryLarge ? BytesPerVertexIfFreed : BytesPerVertex) * size.Vertices;
        long own = BytesPerOwnVertex * size.Vertices / size.Workers;
        long garbage = size is { IsVeryLarge: true, Workers: > 1 } ? GarbageOfTeam : 0;
        return copied + own + tables + rows + messages + garbage;
    }

    /// <summary>The further bytes of Barber's null model: a sum for each vertex of three levels, and one for each community.</summary>
    public static long EstimateSidesMemory(JobSize size) => 4 * sizeof(long) * size.Vertices;

    /// <summary>The further bytes of a consensus, which holds each partition that votes and its overlaps with the answer.</summary>
    public static long EstimateConsensusMemory(JobSize size, int runs) =>
        runs > 1 ? 20 * size.Vertices * runs * Ballot.MostPartitions(size) : 0;

    /// <summary>Only the leader is sure to get the result.</summary>
    public static Partitioning? Run(JobContext job, PartitionRules rules) => LeidenKernel.Run(job, rules with { IsThorough = false });

    /// <summary>All workers share a large graph. On a small one the leader works alone, and keeps the best of several restarts.</summary>
    internal static Solution Maximise(JobContext job, LevelGraph graph, Goal goal, long seed)
    {
        return graph.IsSmall ? Restarts.Best(job, graph, ArcsForRestarts, Restarts.MostRuns, seed, RunOnce) : RunOnce(job, seed);

        Solution RunOnce(JobContext job, long seed) => goal.Pass(new(job, graph), PassKind.Plain, start: null, seed);
    }
}
