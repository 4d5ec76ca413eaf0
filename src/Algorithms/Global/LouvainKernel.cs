using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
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

    /// <summary>
    /// The bytes that a worker needs, here and for Leiden: its shares of the graph and of two coarser ones, which may be nearly as large.
    /// </summary>
    public static long EstimateMemory(JobSize size)
    {
        const int WideArc = sizeof(int) + sizeof(long);
        long arcs = 2 * size.Edges;
        long originalArc = size.Weighted ? WideArc : sizeof(int);
        long coarseArc = size.Weighted || arcs > uint.MaxValue ? WideArc : sizeof(int) + sizeof(uint);
        long rows = arcs * (originalArc + (2 * coarseArc)) / size.Workers;
        long messages = size.Workers == 1 ? 0 : Math.Min(arcs, Aggregation.ArcsPerBatch) * 4 * WideArc;
        return (size.Vertices * (100 + (8 * size.Threads))) + rows + messages;
    }

    /// <summary>Maximises modularity, and lets later jobs update the result. Only the leader is sure to get the levels.</summary>
    public static Hierarchy? Run(JobContext job, double resolution)
    {
        job.BeginStage("", 0, 0.1);
        Fingerprints fingerprints = new();
        LevelGraph graph = LevelGraph.Load(job, fingerprints);
        job.BeginStage("", 0.1, 1);
        return Maximise(job, graph, new Modularity(resolution))?.Levels.WithFingerprints(fingerprints.Current);
    }

    /// <summary>Only the leader is sure to get the solution.</summary>
    internal static Solution? Maximise<TObjective>(JobContext job, LevelGraph graph, TObjective objective)
        where TObjective : struct, IObjective<TObjective>
    {
        if (!graph.IsSmall)
        {
            return RunOnce(job, job.RandomSeed);
        }

        return job.Team.Leads ? Restarts.Best(job, graph, ArcsForRestarts, RunOnce) : null;

        Solution RunOnce(JobContext job, long seed) => new Multilevel(job, graph).Run(objective, refines: false, start: null, seed);
    }
}
