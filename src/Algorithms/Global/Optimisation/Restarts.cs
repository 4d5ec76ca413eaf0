using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>Runs a method several times on a small graph, one run to a thread, and keeps the best. Only the leader has the graph.</summary>
internal static class Restarts
{
    public const int MostRuns = 256;

    /// <param name="arcsInAll">The work to spend, as the arcs of all runs together.</param>
    /// <param name="run">Is given a job of its own, and a seed.</param>
    public static Solution Best(
        JobContext job, LevelGraph graph, long arcsInAll, int mostRuns, long seed, Func<JobContext, long, Solution> run)
    {
        Solution[] solutions = All(job, graph, arcsInAll, mostRuns, seed, run);
        Solution best = solutions[0];
        foreach (Solution solution in solutions)
        {
            best = solution.Quality > best.Quality ? solution : best;
        }

        return best;
    }

    /// <inheritdoc cref="Best"/>
    public static Solution[] All(
        JobContext job, LevelGraph graph, long arcsInAll, int mostRuns, long seed, Func<JobContext, long, Solution> run)
    {
        // The number of runs is even, so that two threads finish together.
        long arcsOfTwoRuns = 2 * (graph.Arcs + graph.VertexCount + 1);
        int count = 2 * (int)Math.Clamp(arcsInAll / arcsOfTwoRuns, 1, mostRuns / 2);
        Solution[] solutions = new Solution[count];
        int done = 0;
        job.Threads.For(count, (_, restart) =>
        {
            solutions[restart] = job.RunAside(alone => run(alone, SplitMix.Derive(seed, restart)));
            job.Report("restarting", (double)Interlocked.Increment(ref done) / count);
        });
        return solutions;
    }
}
