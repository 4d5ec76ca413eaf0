using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <param name="Levels">One level: the finer ones of an update would mix whole communities with pieces of others.</param>
/// <param name="ChangedVertices">How many are new, or have other edges than they had.</param>
public sealed record Update(Hierarchy Levels, double Resolution, int ChangedVertices, Succession Succession);

/// <summary>
/// Brings an earlier result up to date. The changed vertices are unstable, and so are the neighbours of those that move
/// (a dynamic frontier, as in Sahu's DF Louvain, 2024). The communities that have changed most are refined as by Leiden,
/// so that they can split. Each other one is a single vertex of the next level.
/// <para>Objective: <see cref="Modularity"/>.</para>
/// <para>Guarantees: modularity is no lower than that of the earlier communities on the current graph, and communities are connected
/// if the update is thorough. The answer does not depend on threads, workers or crashes.</para>
/// <para>Cost: one scan of the edges to load them, one to aggregate and one to connect. The rest is in proportion to the change.</para>
/// </summary>
public static class UpdateKernel
{
    private const string StatePrefix = "update/";
    private const int MostPasses = 10;

    // This is wider than the tolerance at which fitting stops, or the least change to the graph could start the fitting again.
    private const double ToleranceOfEarlierResolution = 0.1;

    /// <summary>The bytes that a worker needs beyond a fresh run's: the earlier result, and the links of all workers' components.</summary>
    public static long EstimateExtraMemory(JobSize size) =>
        (40 * size.Vertices) + (size.Workers == 1 ? 0 : 8 * Math.Min(size.Vertices * size.Workers, size.Edges));

    /// <summary>Only the leader is sure to get the update. The job's state must hold an <see cref="EarlierResult"/>.</summary>
    /// <param name="resolution">Null to keep the earlier one while it fits the graph, and otherwise to fit it again.</param>
    /// <param name="isThorough">True for Leiden's care, and false for Louvain's speed.</param>
    /// <param name="iterations">Null to go on while they cost little or gain enough.</param>
    public static Update? Run(JobContext job, double? resolution, bool isThorough, int? iterations)
    {
        EarlierResult earlier = new(job.State);
        Fingerprints fingerprints = new(earlier.Numbers);
        job.BeginStage("", 0, 0.3);
        LevelGraph graph = LevelGraph.Load(job, fingerprints);
        if (graph.IsSmall && !job.Team.Leads)
        {
            return null;
        }

        GraphChanges changes = new(earlier, fingerprints, graph, isThorough);
        (Hierarchy levels, double finalResolution) = graph.IsSmall ? job.RunAside(Improve) : Improve(job);

        int[] labels = levels.TopLabels();
        int count = (int)levels.Figures[^1].Communities;
        Succession succession = new(earlier, Labels.Compose(labels, PartitionList.Places(labels, count)), count);
        Hierarchy result = new() { Lineage = new(fingerprints.Current, succession.Ids, succession.NextId) };
        result.Add(labels, levels.Figures[^1], levels.WeightsAt(levels.Count - 1));
        return new(result, finalResolution, changes.ChangedVertices, succession);

        (Hierarchy, double) Improve(JobContext job) => Iterate(job, graph, earlier, changes.Focus, resolution, iterations);
    }

    private static (Hierarchy Levels, double Resolution) Iterate(
        JobContext job, LevelGraph graph, EarlierResult earlier, Focus onChanges, double? resolution, int? iterations)
    {
        Multilevel multilevel = new(job, graph);
        Step step = job.State.GetValue(StatePrefix + "step", new Step(0, resolution ?? earlier.Resolution, double.NegativeInfinity));
        int[] start = job.State.Get<int>(StatePrefix + "start") ?? earlier.ToLabels();
        while (true)
        {
            // At another resolution, no part of the earlier result can be taken on trust.
            Focus? focus = step.Resolution == earlier.Resolution ? onChanges : null;
            job.BeginStage($"pass {step.Passes + 1}", ShareDone(step.Passes), ShareDone(step.Passes + 1));
            long seed = SplitMix.Derive(job.RandomSeed, step.Passes);
            (Hierarchy levels, double modularity) = multilevel.Run(new Modularity(step.Resolution), refines: true, start, seed, focus);

            double fitted = resolution ?? FittedLeidenKernel.Fit(levels.Figures[^1]) ?? step.Resolution;
            double tolerance = focus is null ? FittedLeidenKernel.Tolerance : ToleranceOfEarlierResolution;
            bool needsNewResolution = Math.Abs(fitted - step.Resolution) > tolerance * step.Resolution;
            bool isWide = focus is null || focus.RefinedCount > (graph.IsSmall ? 0 : graph.VertexCount / 2);
            bool repeats = iterations is not null || (isWide && LeidenKernel.IsWorthRepeating(graph, modularity - step.ModularityBefore));
            if (step.Passes + 1 >= (iterations ?? MostPasses) || !(needsNewResolution || repeats))
            {
                return (levels, step.Resolution);
            }

            step = needsNewResolution
                ? new(step.Passes + 1, fitted, double.NegativeInfinity)
                : new(step.Passes + 1, step.Resolution, modularity);
            start = levels.TopLabels();
            job.State.SetValue(StatePrefix + "step", step);
            job.State.Set(StatePrefix + "start", start);
        }

        static double ShareDone(long passes) => 1 - (0.7 * Math.Pow(0.3, passes));
    }

    /// <summary>Checkpoints hold this, so its layout must stay.</summary>
    /// <param name="ModularityBefore">That of the pass before, at this resolution.</param>
    private readonly record struct Step(long Passes, double Resolution, double ModularityBefore);
}
