using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// The Leiden method (Traag, Waltman and van Eck, 2019), with a greedy refinement. Each iteration starts from the communities of the one before.
/// On a large graph the first of several does not refine: that saves its costliest levels, and the later ones make up for it.
/// <para>Objective: modularity, as for <see cref="LouvainKernel"/>.</para>
/// <para>Guarantees: every community of every level is connected, and the answer does not depend on threads, workers or crashes.</para>
/// <para>Cost: one to two Louvain runs an iteration. A worker holds its share of the edges and O(vertices) of state.</para>
/// </summary>
internal static class LeidenKernel
{
    private const string Own = "leiden/";
    private const long ArcsForRestarts = 600_000;
    private const int MostIterations = 10;

    /// <summary>Only the leader is sure to get the levels.</summary>
    /// <param name="iterations">Null to go on while they gain enough.</param>
    public static Hierarchy? Run(JobContext job, double resolution, int? iterations)
    {
        job.BeginStage("", 0, 0.05);
        Traces traces = new();
        LevelGraph graph = LevelGraph.Load(job, traces);
        job.BeginStage("", 0.05, 1);
        return !graph.IsSmall ? Iterate(job, graph, resolution, iterations, start: null, job.RandomSeed).With(traces)
            : job.Team.Leads ? RunSmall(job, graph, resolution, iterations).With(traces)
            : null;
    }

    public static Hierarchy RunSmall(JobContext job, LevelGraph graph, double resolution, int? iterations) =>
        Restarts.Best(job, graph, resolution, ArcsForRestarts, (alone, seed) => Iterate(alone, graph, resolution, iterations, start: null, seed));

    /// <summary>Whether an iteration that gained this much is worth following with another.</summary>
    public static bool IsWorthRepeating(LevelGraph graph, double gain) => gain > (graph.IsSmall ? 1e-4 : 1e-3);

    public static Hierarchy Iterate(JobContext job, LevelGraph graph, double resolution, int? iterations, int[]? start, long seed)
    {
        Multilevel passes = new(job, graph);
        Step step = job.State.GetValue(Own + "step", new Step(0, double.NegativeInfinity));
        start = job.State.Get<int>(Own + "start") ?? start;
        while (true)
        {
            job.BeginStage($"iteration {step.Iteration + 1}", Share(step.Iteration), Share(step.Iteration + 1));
            bool refines = start is not null || graph.IsSmall || iterations == 1;
            Hierarchy levels = passes.Run(resolution, refines, start, SplitMix.Derive(seed, step.Iteration));
            double modularity = levels.Figures[^1].Modularity(resolution);
            if (step.Iteration + 1 == (iterations ?? MostIterations) || (iterations is null && !IsWorthRepeating(graph, modularity - step.Modularity)))
            {
                return levels;
            }

            job.State.SetValue(Own + "step", step = new(step.Iteration + 1, modularity));
            job.State.Set(Own + "start", start = levels.LabelsAt(levels.Count - 1));
        }

        double Share(long done) => 0.05 + (0.95 * (iterations is { } all ? (double)done / all : 1 - Math.Pow(0.5, done)));
    }

    /// <param name="Modularity">That of the iteration before.</param>
    private readonly record struct Step(long Iteration, double Modularity);
}
