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
        LevelGraph graph = LevelGraph.Load(job, fingerprints).WithSides(rules.FirstSideSize);
        if (graph.IsSmall && !job.Team.Leads)
        {
            return null;
        }

        job = graph.IsSmall ? job.Alone() : job;
        Partitioning found = kernel(job.Part("", ShareOfLoading, 1), graph);
        fingerprints.Gather(job.Team);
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
                return new Partitioning(solution.Levels, resolution, Weighting.Given).WithQuality(graph, goal, solution.Quality);
            }

            answer = Settle(job, graph, solution.Levels.TopLabels(), rules, resolution);
        }

        Hierarchy levels = new EdgeCensus(job, graph).Measure([answer.Labels]);
        levels.Certainty = answer.Certainty;
        double quality = Quality(job, graph, goal, answer.Labels);
        return new Partitioning(levels, resolution, Weighting.Given).WithQuality(graph, goal, quality);
    }

    /// <summary>The consensus of several runs.</summary>
    public static Answer Agree(ResumableStage stage, LevelGraph graph, Goal goal, PartitionRules rules, double resolution)
    {
        List<int[]> votes = [];
        for (int run = 0; run < rules.Runs; run++)
        {
            ResumableStage part = stage.Part($"{run}", (double)run / rules.Runs, (run + 1.0) / rules.Runs);
            part = part with { Label = $"run {run + 1}" };
            foreach (int[] vote in part.Keep(job => Ballot.Cast(job, graph, goal, rules, part.Seed)).Partitions)
            {
                // Each run meets the least size too, or what that changes would count as disagreement.
                votes.Add(Unassigned.MakeAlone(Settle(stage.Job, graph, vote, rules, resolution).Labels, out _));
            }
        }

        // Runs can agree on vertices that no path within their community joins.
        int[][] runs = [.. votes];
        int[] labels = Components.Find(stage.Job, graph, new MajorityPartition(stage.Job.Threads, runs, goal.MaxSize).Find());
        Labels.Renumber(labels);
        labels = Settle(stage.Job, graph, labels, rules, resolution).Labels;
        Certainty certainty = RunOverlaps.CertaintyOf(stage.Job.Threads, labels, runs);
        float[] confidences = [.. certainty.Confidences.Zip(LinkSupport.Measure(stage.Job, graph, labels), Math.Min)];
        return new(labels, certainty with { Confidences = confidences });
    }

    /// <summary>The partition without communities below the least size.</summary>
    public static Answer Settle(JobContext job, LevelGraph graph, int[] labels, PartitionRules rules, double resolution) =>
        new(rules.MinSize > 1 ? SmallCommunities.Join(job.Quietly(), graph, labels, rules, resolution) : labels);

    /// <summary>Each unassigned vertex counts as alone.</summary>
    public static double Quality(JobContext job, LevelGraph graph, Goal goal, int[] labels) =>
        goal.Quality(job, Aggregation.Once(job, graph, Unassigned.MakeAlone(labels, out int count), count));

    /// <summary>Tells the user why an answer may not be what was hoped for.</summary>
    public static void Remark(JobContext job, LevelGraph graph, PartitionRules rules, Partitioning found)
    {
        LevelFigures figures = found.Levels.Figures[found.Levels.ChosenLevel];
        if (rules.Objective == ObjectiveKind.Cpm && graph.Arcs > 0 && figures.Inside == 0 && rules.MaxSize != 1)
        {
            string flag = FormattableString.Invariant($"--resolution {found.Resolution}");
            job.Host.Note($"Every vertex is alone: under cpm an edge must weigh more than {flag} to hold two together. Try a lower one.");
        }

        if (rules.Objective == ObjectiveKind.MapEquation && graph.Arcs > 0 && figures.Inside == 1)
        {
            job.Host.Note("No smaller communities shorten the description of a random walk, so each connected component is one.");
        }

        if (rules.MinSize > 1 && found.Levels.Parents[0].AsSpan().Count(Labels.None) is > 0 and int unassigned)
        {
            string vertices = unassigned == 1 ? "1 vertex is" : FormattableString.Invariant($"{unassigned:N0} vertices are");
            string room = rules.MaxSize is { } most ? $" with room under --max-size {most}" : "";
            job.Host.Note($"{vertices} unassigned, since a community below --min-size {rules.MinSize} had no neighbour{room} to join.");
        }
    }
}
