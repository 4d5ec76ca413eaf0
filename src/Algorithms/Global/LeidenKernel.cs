using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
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

    /// <summary>Maximises modularity, and lets later jobs update the result. Only the leader is sure to get the levels.</summary>
    /// <param name="iterations">Null to go on while they gain enough.</param>
    public static Hierarchy? Run(JobContext job, double resolution, int? iterations)
    {
        job.BeginStage("", 0, 0.05);
        Fingerprints fingerprints = new();
        LevelGraph graph = LevelGraph.Load(job, fingerprints);
        job.BeginStage("", 0.05, 1);
        return Maximise(job, graph, new Modularity(resolution), iterations)?.Levels.WithFingerprints(fingerprints.Current);
    }

    /// <summary>Only the leader is sure to get the solution.</summary>
    internal static Solution? Maximise<TObjective>(JobContext job, LevelGraph graph, TObjective objective, int? iterations)
        where TObjective : struct, IObjective<TObjective>
    {
        // All workers share a large graph. On a small one the leader works alone, and keeps the best of several restarts.
        if (!graph.IsSmall)
        {
            return Iterate(job, graph, objective, iterations, start: null, job.RandomSeed);
        }

        return job.Team.Leads ? BestOfRestarts(job, graph, objective, iterations) : null;
    }

    /// <summary>For a small graph, on the leader.</summary>
    internal static Solution BestOfRestarts<TObjective>(JobContext job, LevelGraph graph, TObjective objective, int? iterations)
        where TObjective : struct, IObjective<TObjective> =>
        Restarts.Best(job, graph, ArcsForRestarts, (alone, seed) => Iterate(alone, graph, objective, iterations, start: null, seed));

    /// <summary>Whether an iteration that gained this much is worth following with another.</summary>
    internal static bool IsWorthRepeating(LevelGraph graph, double gain) => gain > (graph.IsSmall ? 1e-4 : 1e-3);

    /// <param name="start">The communities to start from. Null for singletons.</param>
    internal static Solution Iterate<TObjective>(
        JobContext job, LevelGraph graph, TObjective objective, int? iterations, int[]? start, long seed)
        where TObjective : struct, IObjective<TObjective>
    {
        Multilevel multilevel = new(job, graph);
        Step step = job.State.GetValue(StatePrefix + "step", new Step(0, double.NegativeInfinity));
        start = job.State.Get<int>(StatePrefix + "start") ?? start;
        while (true)
        {
            job.BeginStage($"iteration {step.Iteration + 1}", ShareDone(step.Iteration), ShareDone(step.Iteration + 1));

            // On a large graph the first of several iterations does not refine. That saves its costliest levels,
            // and the later iterations make up for it.
            bool refines = start is not null || graph.IsSmall || iterations == 1;
            Solution solution = multilevel.Run(objective, refines, start, SplitMix.Derive(seed, step.Iteration));
            bool hasConverged = iterations is null && !IsWorthRepeating(graph, solution.Quality - step.QualityBefore);
            if (hasConverged || step.Iteration + 1 == (iterations ?? MostIterations))
            {
                return solution;
            }

            step = new(step.Iteration + 1, solution.Quality);
            start = solution.Levels.TopLabels();
            job.State.SetValue(StatePrefix + "step", step);
            job.State.Set(StatePrefix + "start", start);
        }

        double ShareDone(long done) => 0.05 + (0.95 * (iterations is { } all ? (double)done / all : 1 - Math.Pow(0.5, done)));
    }

    /// <summary>Checkpoints hold this, so its layout must stay.</summary>
    private readonly record struct Step(long Iteration, double QualityBefore);
}
