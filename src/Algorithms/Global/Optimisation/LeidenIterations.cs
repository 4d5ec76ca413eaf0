using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// Passes of <see cref="Multilevel"/>, each from the communities of the one before. All have the refinement,
/// except the first of several on a large graph.
/// </summary>
internal static class LeidenIterations
{
    private const string StatePrefix = "leiden/";
    private const int MostIterations = 10;
    private const double LeastGainOnLargeGraph = 2e-3;

    /// <summary>
    /// Whether an iteration has gained enough to follow it with another. Another iteration offers only new groups to move,
    /// so on a large graph the gains of single vertices do not count.
    /// </summary>
    public static bool IsWorthRepeating(LevelGraph graph, Goal goal, Solution solution, double qualityBefore) =>
        solution.Quality - qualityBefore - solution.RiseByVertices > (graph.IsSmall ? 1e-4 : LeastGainOnLargeGraph * goal.Magnitude);

    /// <param name="start">The communities to start from. Null for singletons.</param>
    /// <param name="qualityOfStart">If it is known, the first iteration may already be the last.</param>
    /// <param name="qualityOfFallback">That of an answer which the caller has anyway. A draft far below it is returned as it is.</param>
    public static Solution Run(
        JobContext job,
        LevelGraph graph,
        Goal goal,
        int? iterations,
        int[]? start,
        long seed,
        double qualityOfStart = double.NegativeInfinity,
        double qualityOfFallback = double.NegativeInfinity)
    {
        // On a large graph the first of several iterations is a draft: unrefined, as in Louvain.
        // That saves its costliest levels, and the later iterations make up for it.
        bool beginsWithDraft = start is null && !graph.IsSmall && iterations != 1;
        Multilevel multilevel = new(job, graph);
        Step step = job.State.GetValue(StatePrefix + "step", new Step(0, qualityOfStart));

        // A checkpoint is always within a pass, which has its own labels. So the start need not be kept for it.
        while (true)
        {
            job.BeginStage($"iteration {step.Iteration + 1}", ShareDone(step.Iteration), ShareDone(step.Iteration + 1));
            PassKind kind = beginsWithDraft && step.Iteration == 0 ? PassKind.Draft : PassKind.Refining;
            Solution solution = goal.Pass(multilevel, kind, start, SplitMix.Derive(seed, step.Iteration));
            bool hasConverged = iterations is null && !IsWorthRepeating(graph, goal, solution, step.QualityBefore);

            // Later iterations seldom add more to a draft than this.
            double mostToGain = MostIterations * LeastGainOnLargeGraph * goal.Magnitude;
            bool isHopeless = kind == PassKind.Draft && solution.Quality + mostToGain < qualityOfFallback;
            if (hasConverged || isHopeless || step.Iteration + 1 == (iterations ?? MostIterations))
            {
                job.State.Remove(StatePrefix);
                return solution;
            }

            step = new(step.Iteration + 1, solution.Quality);
            start = solution.Levels.TopLabels();
            job.State.SetValue(StatePrefix + "step", step);

            // The local variable would keep these levels in memory throughout the next pass.
            solution.Levels.Clear();
        }

        double ShareDone(long done) => iterations is { } all ? (double)done / all : 1 - Math.Pow(0.5, done);
    }

    /// <summary>Checkpoints hold this, so its layout must stay.</summary>
    private readonly record struct Step(long Iteration, double QualityBefore);
}
