using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// The Leiden method (Traag, Waltman and van Eck, 2019): <see cref="LocalMoving{TObjective}"/>, <see cref="Refinement{TObjective}"/> and
/// <see cref="Aggregation"/> in turns, which <see cref="Multilevel"/> runs. Each iteration starts from the communities of the one before.
/// <para>Objective: <see cref="Modularity"/>, or any other <see cref="IObjective{TSelf}"/>.</para>
/// <para>Guarantees: every community of every level is connected, and the answer does not depend on threads, workers or crashes.</para>
/// <para>Cost: one to two Louvain runs an iteration. A worker holds its share of the edges and O(vertices) of state.</para>
/// </summary>
public static class LeidenKernel
{
    private const string StatePrefix = "leiden/";
    private const long ArcsForRestarts = 600_000;
    private const int MostIterations = 10;

    /// <summary>Only the leader is sure to get the result.</summary>
    public static Partitioning? Run(JobContext job, PartitionRules rules) =>
        PartitionSteps.OnLoadedGraph(job, rules, (job, graph) => PartitionSteps.AtGivenResolution(job, graph, rules));

    /// <summary>All workers share a large graph. On a small one the leader works alone, and keeps the best of several restarts.</summary>
    internal static Solution Maximise(JobContext job, LevelGraph graph, Goal goal, int? iterations, long seed) => graph.IsSmall
        ? BestOfRestarts(job, graph, goal, iterations, seed, Restarts.MostRuns)
        : Iterate(job, graph, goal, iterations, start: null, seed);

    /// <summary>For a small graph, on the leader.</summary>
    internal static Solution BestOfRestarts(JobContext job, LevelGraph graph, Goal goal, int? iterations, long seed, int mostRuns) =>
        Restarts.Best(job, graph, ArcsForRestarts, mostRuns, seed, (alone, own) => Iterate(alone, graph, goal, iterations, null, own));

    /// <summary>
    /// Whether an iteration is worth following with another. That would refine in another way, and so have other groups to move.
    /// It would have the same vertices, so on a large graph what those have gained is no reason.
    /// </summary>
    internal static bool IsWorthRepeating(LevelGraph graph, Goal goal, Solution solution, double qualityBefore) =>
        solution.Quality - qualityBefore - solution.RiseByVertices > (graph.IsSmall ? 1e-4 : 2e-3 * goal.Magnitude);

    /// <param name="start">The communities to start from. Null for singletons.</param>
    /// <param name="qualityOfStart">If it is known, the first iteration may already be the last.</param>
    internal static Solution Iterate(
        JobContext job,
        LevelGraph graph,
        Goal goal,
        int? iterations,
        int[]? start,
        long seed,
        double qualityOfStart = double.NegativeInfinity)
    {
        Multilevel multilevel = new(job, graph);
        Step step = job.State.GetValue(StatePrefix + "step", new Step(0, qualityOfStart));
        start = job.State.Get<int>(StatePrefix + "start") ?? start;
        while (true)
        {
            job.BeginStage($"iteration {step.Iteration + 1}", ShareDone(step.Iteration), ShareDone(step.Iteration + 1));

            // On a large graph the first of several iterations is a draft. That saves its costliest levels,
            // and the later iterations make up for it.
            bool refines = start is not null || graph.IsSmall || iterations == 1;
            PassKind kind = refines ? PassKind.Refining : PassKind.Draft;
            Solution solution = goal.Pass(multilevel, kind, start, SplitMix.Derive(seed, step.Iteration));
            bool hasConverged = iterations is null && !IsWorthRepeating(graph, goal, solution, step.QualityBefore);
            if (hasConverged || step.Iteration + 1 == (iterations ?? MostIterations))
            {
                job.State.Remove(StatePrefix);
                return solution;
            }

            step = new(step.Iteration + 1, solution.Quality);
            start = solution.Levels.TopLabels();
            job.State.SetValue(StatePrefix + "step", step);
            job.State.Set(StatePrefix + "start", start);
        }

        double ShareDone(long done) => iterations is { } all ? (double)done / all : 1 - Math.Pow(0.5, done);
    }

    /// <summary>Checkpoints hold this, so its layout must stay.</summary>
    private readonly record struct Step(long Iteration, double QualityBefore);
}
