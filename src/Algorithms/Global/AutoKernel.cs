using Coterie.Algorithms.Global.Consensus;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Scales;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// The communities of a graph at every scale. <see cref="ScaleChoice"/> picks the weighting and the resolution of the answer,
/// Leiden finds it, <see cref="ScaleLadder"/> offers finer and coarser levels, and <see cref="DescriptionLength"/> keeps those that pay.
/// <para>Objective: modularity on each level, and the length of the graph's description among levels.</para>
/// <para>Guarantees: the levels are nested and all differ, every community is connected, and the answer does not depend on threads,
/// workers or crashes.</para>
/// <para>Cost: on a large graph, about two Leiden runs, and a pass more for each weighting tried.</para>
/// </summary>
public static class AutoKernel
{
    /// <summary>More levels than this are no help to a reader.</summary>
    public const int MostLevels = 8;

    private const string StatePrefix = "auto/";
    private const int MostRestarts = 32;

    /// <summary>The bytes that a worker needs beyond Leiden's: copies of its rows, and the levels that it compares.</summary>
    public static long EstimateExtraMemory(JobSize size)
    {
        long copies = 2 * size.Edges * (size.Weighted ? 2 * (sizeof(int) + sizeof(long)) : sizeof(int)) / size.Workers;

        // The edges inside communities and their coarse levels take little more than the coarse levels of all, which are gone by then.
        return size.IsVeryLarge ? (4 * size.Vertices) + (copies / (size.Weighted ? 2 : 8)) : (80 * size.Vertices) + copies;
    }

    /// <summary>Only the leader is sure to get the result.</summary>
    public static Partitioning? Run(JobContext job, PartitionRules rules) =>
        PartitionSteps.OnLoadedGraph(job, rules, (job, stored) => Run(job, stored, rules));

    internal static Partitioning Run(JobContext job, LevelGraph stored, PartitionRules rules)
    {
        ForgetCheckpointOfEarlierKernel(job.State);
        EdgeCensus census = new(job, stored);
        ScaleChoice choice = new(stored, census, rules);
        ResumableStage stage = new(job, StatePrefix, job.RandomSeed);
        ResumableStage choosing = stage.Part("choice", 0, rules.Runs > 1 ? 1.0 / rules.Runs : 0.5);
        Scale scale = choosing.Keep(_ => choice.Choose(choosing));
        LevelGraph graph = choice.Weighted(job, scale.Weighting);

        Goal goal = rules.GoalAt(scale.Resolution);
        ResumableStage answering = stage.Part("answer", choosing.To, 0.7);
        Answer answer = answering.Keep(part => rules.Runs > 1
            ? PartitionSteps.Agree(answering, graph, goal, rules, scale.Resolution)
            : PartitionSteps.Settle(part, graph, Polish(part, graph, goal, scale, answering.Seed), rules, scale.Resolution));

        // Of the scale, only its settings are needed from here on.
        scale = choosing.Replace(scale with { Levels = new() });

        ScaleLadder ladder = new(graph, census);
        (List<int[]> candidates, int chosen) =
            ladder.Around(stage.Part("levels", 0.7, 1), answer.Labels, scale.Resolution, isLimited: rules.MaxSize is not null);
        DescriptionLength length = new(census, candidates);
        bool hasStructure = length.FindsStructure();
        if (!hasStructure && stored.Arcs > 0 && rules.MaxSize is null)
        {
            job.Host.Note(
                "The graph may have no real communities: at no scale do they describe it more briefly than chance does. "
                    + "Random graphs have groups like these.");
        }

        Hierarchy levels = length.BestLevels(chosen, hasStructure ? MostLevels : 1);
        levels.Certainty = answer.Certainty;
        levels.Lineage = new([]) { KeepsResolution = scale.KeepsResolution };
        return new(levels, scale.Resolution, scale.Weighting) { HasStructure = hasStructure };
    }

    /// <summary>Turns the quick answer of a scale into one of Leiden's.</summary>
    private static int[] Polish(JobContext job, LevelGraph graph, Goal goal, Scale scale, long seed)
    {
        double modularity = scale.Figures.Modularity(scale.Resolution);
        if (graph.IsSmall)
        {
            Solution best = LeidenKernel.BestOfRestarts(job, graph, goal, iterations: null, seed, MostRestarts);
            return (best.Quality > modularity ? best.Levels : scale.Levels).TopLabels();
        }

        int[] labels = scale.Levels.TopLabels();

        // The passes at fitted resolutions have refined already, and that at the standard one has not.
        return scale.Resolution == 1
            ? LeidenIterations.Run(job, graph, goal, iterations: null, labels, seed, modularity).Levels.TopLabels()
            : labels;
    }

    /// <summary>A checkpoint of 0.1.109 is in the middle of a pass that this kernel does not make.</summary>
    private static void ForgetCheckpointOfEarlierKernel(Bundle state)
    {
        if (state.GetValue(StatePrefix + "begun", 0) == 0)
        {
            state.Remove("");
            state.SetValue(StatePrefix + "begun", 1);
        }
    }
}
