using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// The Leiden method (Traag, Waltman and van Eck, 2019): <see cref="LocalMoving{TObjective}"/>, <see cref="Refinement{TObjective}"/> and
/// <see cref="Aggregation"/> in turns, which <see cref="Multilevel"/> runs. Each iteration starts from the communities of the one before.
/// <para>It departs from the paper in that the refinement is greedy and does not test for good connection, a pass ends when the refinement
/// groups nothing, and on a large graph the first of several iterations has no refinement.</para>
/// <para>Objective: <see cref="Modularity"/>, or any other <see cref="IObjective{TSelf}"/>.</para>
/// <para>Guarantees: every community of every level is connected, and the answer does not depend on threads, workers or crashes.</para>
/// <para>Cost: one to two Louvain runs an iteration. A worker holds its share of the edges and O(vertices) of state.</para>
/// </summary>
public static class LeidenKernel
{
    private const long ArcsForRestarts = 600_000;

    /// <summary>Only the leader is sure to get the result.</summary>
    public static Partitioning? Run(JobContext job, PartitionRules rules) =>
        PartitionSteps.OnLoadedGraph(job, rules, (job, graph) => PartitionSteps.AtGivenResolution(job, graph, rules));

    /// <summary>All workers share a large graph. On a small one the leader works alone, and keeps the best of several restarts.</summary>
    /// <param name="qualityOfFallback">See <see cref="LeidenIterations.Run"/>.</param>
    internal static Solution Maximise(
        JobContext job, LevelGraph graph, Goal goal, int? iterations, long seed, double qualityOfFallback = double.NegativeInfinity) =>
        graph.IsSmall
            ? BestOfRestarts(job, graph, goal, iterations, seed, Restarts.MostRuns)
            : LeidenIterations.Run(job, graph, goal, iterations, start: null, seed, qualityOfFallback: qualityOfFallback);

    /// <summary>For a small graph, on the leader.</summary>
    internal static Solution BestOfRestarts(JobContext job, LevelGraph graph, Goal goal, int? iterations, long seed, int mostRuns) =>
        Restarts.Best(job, graph, ArcsForRestarts, mostRuns, seed, (alone, own) =>
            LeidenIterations.Run(alone, graph, goal, iterations, start: null, own));
}
