using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Scales;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// Brings an earlier result up to date. The changed vertices are unstable, and so are the neighbours of those that move
/// (a dynamic frontier, as in Sahu's DF Louvain, 2024). The communities that have changed most are refined as by Leiden,
/// so that they can split. Each other one is a single vertex of the next level.
/// <para>Objective: that of the rules. The result has one level, since finer ones would mix communities with pieces of others.</para>
/// <para>Guarantees: without limits on size, the quality is no lower than that of the earlier communities on the current graph.
/// Communities are connected if the update is thorough. The answer does not depend on threads, workers or crashes.</para>
/// <para>Cost: one scan of the edges to load them, one to aggregate and one to connect. The rest is in proportion to the change.</para>
/// </summary>
public static class UpdateKernel
{
    private const string StatePrefix = "update/";
    private const int MostPasses = 10;

    // Without this beyond the tolerance at which fitting stops, the least change to the graph could start the fitting again.
    private const double SlackOfEarlierResolution = 0.08;

    /// <summary>The bytes that a worker needs beyond a fresh run's: the earlier result, and the links of all workers' components.</summary>
    public static long EstimateExtraMemory(JobSize size) =>
        (40 * size.Vertices) + (size.Workers == 1 ? 0 : 8 * Math.Min(size.Vertices * size.Workers, size.Edges));

    /// <summary>Only the leader is sure to get the result. The job's state must hold an <see cref="EarlierResult"/>.</summary>
    /// <param name="rules">
    /// What they leave open is as in the earlier result. A fitted resolution is fitted again once it no longer fits the graph.
    /// </param>
    public static Partitioning? Run(JobContext job, PartitionRules rules)
    {
        EarlierResult earlier = new(job.State);
        Fingerprints fingerprints = new(earlier.Numbers);
        job.BeginStage("", 0, 0.3);
        LevelGraph stored = LevelGraph.Load(job, fingerprints).WithSides(rules.FirstSideSize);
        fingerprints.Gather(job.Team);
        if (stored.IsSmall && !job.Team.Leads)
        {
            return null;
        }

        job = stored.IsSmall ? job.Alone() : job;
        Weighting weighting = rules.Weighting ?? earlier.Terms.Weighting;
        bool keepsResolution = rules.Resolution is null && earlier.KeepsResolution;
        rules = rules with { Weighting = weighting, Resolution = keepsResolution ? earlier.Resolution : rules.Resolution };
        LevelGraph graph = stored.Reweighted(job, weighting);
        GraphChanges changes = new(earlier, fingerprints, graph, rules.IsThorough);
        (Solution solution, double resolution) = graph.IsSmall ? job.RunAside(Improve) : Improve(job);

        Hierarchy result = new();
        int[] labels = PartitionSteps.Settle(job, graph, solution.Levels.TopLabels(), rules, resolution).Labels;
        double quality = solution.Quality;
        if (rules.MinSize > 1 || !ReferenceEquals(graph, stored))
        {
            result = new EdgeCensus(job, stored).Measure([labels]);
            quality = PartitionSteps.Quality(job, graph, rules.GoalAt(resolution), labels);
        }
        else
        {
            result.Add(labels, solution.Levels.Figures[^1], solution.Levels.WeightsAt(solution.Levels.Count - 1));
        }

        int count = (int)result.Figures[0].Communities;
        Succession succession = new(earlier, Labels.Compose(labels, PartitionList.Places(labels, count)), count);
        result.Lineage = new(fingerprints.Current, succession.Ids, succession.NextId)
        {
            Terms = rules.TermsWith(weighting),
            KeepsResolution = keepsResolution,
        };
        Partitioning found = new(result, resolution, weighting) { Succession = succession, ChangedVertices = changes.ChangedVertices };
        PartitionSteps.Remark(job, graph, rules, found);
        return found.WithQuality(graph, rules.GoalAt(resolution), quality);

        (Solution, double) Improve(JobContext job) => Iterate(job, graph, earlier, changes.Focus, rules);
    }

    private static (Solution Solution, double Resolution) Iterate(
        JobContext job, LevelGraph graph, EarlierResult earlier, Focus onChanges, PartitionRules rules)
    {
        Multilevel multilevel = new(job, graph);

        // The resolution of another objective means nothing to modularity.
        double firstResolution = rules.Resolution ?? (earlier.Terms.Objective == (int)rules.Objective ? earlier.Resolution : 1);
        Step step = job.State.GetValue(StatePrefix + "step", new Step(0, firstResolution, double.NegativeInfinity));
        int[] start = job.State.Get<int>(StatePrefix + "start") ?? earlier.ToLabels();
        bool hasSameTerms = earlier.Terms == rules.TermsWith(rules.Weighting!.Value);
        while (true)
        {
            // At another resolution or under other terms, no part of the earlier result can be taken on trust.
            Focus? focus = hasSameTerms && step.Resolution == earlier.Resolution ? onChanges : null;
            job.BeginStage($"pass {step.Passes + 1}", ShareDone(step.Passes), ShareDone(step.Passes + 1));
            long seed = SplitMix.Derive(job.RandomSeed, step.Passes);
            Goal goal = rules.GoalAt(step.Resolution);
            Solution solution = goal.Pass(multilevel, PassKind.Refining, start, seed, focus);

            double fitted = rules.Resolution ?? ResolutionFit.Fit(solution.Levels.Figures[^1], ResolutionFit.Whole) ?? step.Resolution;
            double tolerance = ResolutionFit.ToleranceOn(graph) + (focus is null ? 0 : SlackOfEarlierResolution);
            bool needsNewResolution = Math.Abs(Math.Log(fitted / step.Resolution)) > tolerance;
            bool isWide = focus is null || focus.RefinedCount > (graph.IsSmall ? 0 : graph.VertexCount / 2);
            bool gains = LeidenIterations.IsWorthRepeating(graph, goal, solution, step.QualityBefore);
            bool repeats = rules.Iterations is not null || (isWide && gains);
            if (step.Passes + 1 >= (rules.Iterations ?? MostPasses) || !(needsNewResolution || repeats))
            {
                return (solution, step.Resolution);
            }

            step = needsNewResolution
                ? new(step.Passes + 1, fitted, double.NegativeInfinity)
                : new(step.Passes + 1, step.Resolution, solution.Quality);
            start = solution.Levels.TopLabels();
            job.State.SetValue(StatePrefix + "step", step);
            job.State.Set(StatePrefix + "start", start);
        }

        static double ShareDone(long passes) => 1 - (0.7 * Math.Pow(0.3, passes));
    }

    /// <summary>Checkpoints hold this, so its layout must stay.</summary>
    /// <param name="QualityBefore">That of the pass before, at this resolution.</param>
    private readonly record struct Step(long Passes, double Resolution, double QualityBefore);
}
