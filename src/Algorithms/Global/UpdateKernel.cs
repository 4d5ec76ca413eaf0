using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <param name="Levels">One level: the finer ones of an update would mix whole communities with pieces of others.</param>
/// <param name="ChangedVertices">How many are new, or have other edges than they had.</param>
internal sealed record Update(Hierarchy Levels, double Resolution, int ChangedVertices, Succession Succession);

/// <summary>
/// Brings an earlier result up to date. Changed vertices move, and stir their neighbours (a dynamic frontier, as in Sahu's DF Louvain, 2024).
/// The communities that changes have worn most are refined as by Leiden, so that they can split; each other one is a single vertex of the next level.
/// <para>Objective: modularity, as for <see cref="LouvainKernel"/>.</para>
/// <para>Guarantees: modularity is no lower than that of the earlier communities on today's graph, and communities are connected if it is thorough.
/// The answer does not depend on threads, workers or crashes.</para>
/// <para>Cost: one scan of the edges to load them, one to aggregate and one to connect. The rest is in proportion to the change.</para>
/// </summary>
internal static class UpdateKernel
{
    private const string Own = "update/";
    private const int MostPasses = 10;

    // Wider than the step at which fitting stops, or the least change could start it again.
    private const double Drifted = 0.1;

    /// <summary>The bytes that a worker needs beyond those of a fresh run: the earlier result, and the links of all workers' components.</summary>
    public static long EstimateExtraMemory(JobSize size) =>
        (40 * size.Vertices) + (size.Workers == 1 ? 0 : 8 * Math.Min(size.Vertices * size.Workers, size.Edges));

    /// <summary>Only the leader is sure to get the update. The job's state must hold an <see cref="EarlierResult"/>.</summary>
    /// <param name="resolution">Null to keep the earlier one while it fits the graph, and otherwise to fit it again.</param>
    /// <param name="isThorough">True for Leiden's care, and false for Louvain's speed.</param>
    /// <param name="iterations">Null to go on while they cost little or gain enough.</param>
    public static Update? Run(JobContext job, double? resolution, bool isThorough, int? iterations)
    {
        EarlierResult earlier = new(job.State);
        Traces traces = new(earlier.Numbers);
        job.BeginStage("", 0, 0.3);
        LevelGraph graph = LevelGraph.Load(job, traces);
        if (graph.IsSmall && !job.Team.Leads)
        {
            return null;
        }

        Focus focus = Focus.OnChanges(earlier, traces, graph, isThorough);
        (Hierarchy levels, double used) = graph.IsSmall ? job.RunAside(Improve) : Improve(job);
        (int[] labels, LevelFigures figures) = (levels.LabelsAt(levels.Count - 1), levels.Figures[^1]);
        Succession succession = new(earlier, Labels.Compose(labels, PartitionList.Places(labels, (int)figures.Communities)), (int)figures.Communities);
        Hierarchy result = new() { Lineage = new(traces.Now, succession.Ids, succession.NextId) };
        result.Add(labels, figures);
        return new(result, used, focus.Changed, succession);

        (Hierarchy, double) Improve(JobContext job) => Iterate(job, graph, earlier, focus, resolution, iterations);
    }

    private static (Hierarchy Levels, double Resolution) Iterate(
        JobContext job, LevelGraph graph, EarlierResult earlier, Focus focus, double? resolution, int? iterations)
    {
        Multilevel passes = new(job, graph);
        Step step = job.State.GetValue(Own + "step", new Step(0, resolution ?? earlier.Resolution, double.NegativeInfinity));
        int[] start = job.State.Get<int>(Own + "start") ?? earlier.ToLabels();
        while (true)
        {
            // At another resolution, no part of the earlier result can be taken on trust.
            Focus? where = step.Resolution == earlier.Resolution ? focus : null;
            job.BeginStage($"pass {step.Passes + 1}", Share(step.Passes), Share(step.Passes + 1));
            Hierarchy levels = passes.Run(step.Resolution, refines: true, start, SplitMix.Derive(job.RandomSeed, step.Passes), where);
            double modularity = levels.Figures[^1].Modularity(step.Resolution);
            double fitted = resolution ?? FittedLeidenKernel.Fit(levels.Figures[^1]) ?? step.Resolution;
            bool isWide = where is null || where.OpenCount > (graph.IsSmall ? 0 : graph.VertexCount / 2);
            bool mayGoOn = step.Passes + 1 < (iterations ?? MostPasses);
            if (mayGoOn && Math.Abs(fitted - step.Resolution) > (where is null ? FittedLeidenKernel.Settled : Drifted) * step.Resolution)
            {
                step = new(step.Passes + 1, fitted, double.NegativeInfinity);
            }
            else if (mayGoOn && (iterations is not null || (isWide && LeidenKernel.IsWorthRepeating(graph, modularity - step.Modularity))))
            {
                step = new(step.Passes + 1, step.Resolution, modularity);
            }
            else
            {
                return (levels, step.Resolution);
            }

            job.State.SetValue(Own + "step", step);
            job.State.Set(Own + "start", start = levels.LabelsAt(levels.Count - 1));
        }

        static double Share(long passes) => 1 - (0.7 * Math.Pow(0.3, passes));
    }

    /// <param name="Modularity">That of the pass before, at this resolution.</param>
    private readonly record struct Step(long Passes, double Resolution, double Modularity);
}
