using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// The Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre, 2008).
/// <para>Objective: modularity, the sum over communities of W/M − γ(V/M)², for inner volume W, volume V, total volume M and resolution γ.</para>
/// <para>Guarantees: the levels are nested, and the answer does not depend on threads, workers or crashes. A community may be disconnected.</para>
/// <para>Cost: a few scans of the edges. A worker holds its share of them and O(vertices) of state.</para>
/// </summary>
internal static class LouvainKernel
{
    private const long ArcsForRestarts = 4_000_000;

    /// <summary>The bytes that a worker needs, here and for Leiden: its shares of the graph and of two coarser ones, which may be nearly as large.</summary>
    public static long EstimateMemory(JobSize size)
    {
        long arcs = 2 * size.Edges, bytesPerArc = size.Weighted ? 3 * 12 : 4 + (2 * (arcs > uint.MaxValue ? 12 : 8));
        long messages = size.Workers == 1 ? 0 : Math.Min(arcs, Aggregation.ArcsPerBatch) * 4 * 12;
        return (size.Vertices * (100 + (8 * size.Threads))) + (arcs * bytesPerArc / size.Workers) + messages;
    }

    /// <summary>Only the leader is sure to get the levels.</summary>
    public static Hierarchy? Run(JobContext job, double resolution)
    {
        job.BeginStage("", 0, 0.1);
        Traces traces = new();
        LevelGraph graph = LevelGraph.Load(job, traces);
        job.BeginStage("", 0.1, 1);
        return !graph.IsSmall ? RunOnce(job, job.RandomSeed).With(traces)
            : job.Team.Leads ? Restarts.Best(job, graph, resolution, ArcsForRestarts, RunOnce).With(traces)
            : null;

        Hierarchy RunOnce(JobContext job, long seed) => new Multilevel(job, graph).Run(resolution, refines: false, start: null, seed);
    }
}
