using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Consensus;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Scales;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>What the kernels that follow <see cref="PartitionRules"/> have in common.</summary>
internal static class PartitionSteps
{
    private const double ShareOfLoading = 0.05;

    /// <summary>Loads the graph, runs a kernel on it, and lets later jobs update the result. A small graph is the leader's alone.</summary>
    public static Partitioning? OnLoadedGraph(JobContext job, PartitionRules rules, Func<JobContext, LevelGraph, Partitioning> kernel)
    {
        job.BeginStage("", 0, ShareOfLoading);
        Fingerprints fingerprints = new();
        LevelGraph graph = LevelGraph.Load(job, fingerprints);
        if (graph.IsSmall && !job.Team.Leads)
        {
            return null;
        }

        Partitioning found = kernel((graph.IsSmall ? job.Alone() : job).Part("", ShareOfLoading, 1), graph);
        found.Levels.Lineage = new(fingerprints.Current)
        {
            Terms = rules.TermsWith(found.Weighting),
            KeepsResolution = found.Levels.Lineage is { KeepsResolution: true },
        };
        Remark(job, graph, rules, found);
        return found;
    }

    /// <summary>Leiden or Louvain, as the rules say.</summary>
    public static Solution Maximise(JobContext job, LevelGraph graph, Goal goal, PartitionRules rules, long seed) => rules.IsThorough
        ? LeidenKernel.Maximise(job, graph, goal, rules.Iterations, seed)
        : LouvainKernel.Maximise(job, graph, goal, seed);

    /// <summary>One run with the levels that it passed, or else one level: a consensus, or a run without its small communities.</summary>
    public static Partitioning AtGivenResolution(JobContext job, LevelGraph graph, PartitionRules rules)
    {
        double resolution = rules.Resolution!.Value;
        Goal goal = rules.GoalAt(resolution);
        Answer answer;
        if (rules.Runs > 1)
        {
            answer = Agree(new(job, "consensus/", job.RandomSeed), graph, goal, rules, resolution);
        }
        else
        {
            Solution solution = Maximise(job, graph, goal, rules, job.RandomSeed);
            if (rules.MinSize is null or 1)
            {
                return new Partitioning(solution.Levels, resolution, Weighting.Given).WithQuality(graph, rules.Objective, solution.Quality);
            }

            answer = Settle(job, graph, solution.Levels.TopLabels(), rules, resolution);
        }

        Hierarchy levels = new EdgeCensus(job, graph).Measure([answer.Labels]);
        levels.Certainty = answer.Certainty;
        double quality = Quality(job, graph, goal, answer.Labels);
        return new Partitioning(levels, resolution, Weighting.Given).WithQuality(graph, rules.Objective, quality);
    }

    /// <summary>The consensus of several runs.</summary>
    public static Answer Agree(ResumableStage stage, LevelGraph graph, Goal goal, PartitionRules rules, double resolution)
    {
        int[][] runs = new int[rules.Runs][];
        for (int run = 0; run < runs.Length; run++)
        {
            ResumableStage part = stage.Part($"{run}", (double)run / runs.Length, (run + 1.0) / runs.Length);
            part = part with { Label = $"run {run + 1}" };
            runs[run] = part.Keep(job => new Answer(Maximise(job, graph, goal, rules, part.Seed).Levels.TopLabels())).Labels;
        }

        // Runs can agree on vertices that no path within their community joins.
        int[] labels = Components.Find(stage.Job, graph, new MajorityPartition(stage.Job.Threads, runs, goal.MaxSize).Find());
        Labels.Renumber(labels);
        labels = Settle(stage.Job, graph, labels, rules, resolution).Labels;
        return new(labels, RunOverlaps.CertaintyOf(stage.Job.Threads, labels, runs));
    }

    /// <summary>The partition without communities below the least size.</summary>
    public static Answer Settle(JobContext job, LevelGraph graph, int[] labels, PartitionRules rules, double resolution) =>
        new(rules.MinSize > 1 ? SmallCommunities.Join(job.Quietly(), graph, labels, rules, resolution) : labels);

    /// <summary>Each unassigned vertex counts as alone.</summary>
    public static double Quality(JobContext job, LevelGraph graph, Goal goal, int[] labels) =>
        goal.Quality(job, Aggregation.Once(job, graph, Unassigned.MakeAlone(labels, out int count), count));

    /// <summary>Tells the user why an answer is of no use as it is.</summary>
    public static void Remark(JobContext job, LevelGraph graph, PartitionRules rules, Partitioning found)
    {
        LevelFigures figures = found.Levels.Figures[found.Levels.ChosenLevel];
        if (rules.Objective == ObjectiveKind.ConstantPotts && graph.Arcs > 0 && figures.Inside == 0 && rules.MaxSize != 1)
        {
            string flag = FormattableString.Invariant($"--resolution {found.Resolution}");
            job.Host.Note($"Every vertex is alone: under cpm an edge must weigh more than {flag} to hold two together. Try a lower one.");
        }

        if (rules.Objective == ObjectiveKind.MapEquation && graph.Arcs > 0 && figures.Inside == 1)
        {
            job.Host.Note("No smaller communities shorten the description of a random walk, so each connected component is one.");
        }
    }
}
