using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>Runs a method several times on a small graph, one run to a thread, and keeps the best. Only the leader has the graph.</summary>
internal static class Restarts
{
    private const int Most = 256;

    /// <param name="arcsInAll">The work to spend, as the arcs of all runs together.</param>
    /// <param name="run">Is given a job of its own, and a seed.</param>
    public static Hierarchy Best(JobContext job, LevelGraph graph, double resolution, long arcsInAll, Func<JobContext, long, Hierarchy> run)
    {
        int count = 2 * (int)Math.Clamp(arcsInAll / (2 * (graph.Arcs + graph.VertexCount + 1)), 1, Most / 2), done = 0;
        Hierarchy[] found = new Hierarchy[count];
        job.Threads.For(count, (_, restart) =>
        {
            found[restart] = job.RunAside(alone => run(alone, SplitMix.Derive(job.RandomSeed, restart)));
            job.Report("restarting", (double)Interlocked.Increment(ref done) / count);
        });
        return found.MaxBy(levels => levels.Figures[^1].Modularity(resolution))!;
    }
}
