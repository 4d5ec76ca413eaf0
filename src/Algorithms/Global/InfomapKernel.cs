using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Consensus;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// Infomap (Rosvall and Bergstrom, 2008): Leiden's search with the <see cref="MapEquation"/> as its objective.
/// The answer is the first level.
/// Each further level groups the one before, while that shortens the code of the multilevel map equation (Rosvall and Bergstrom, 2011).
/// <para>Guarantees: those of <see cref="LeidenKernel"/>, and the code is no longer than that without communities.</para>
/// <para>Cost: about two Leiden runs.</para>
/// </summary>
public static class InfomapKernel
{
    // The search on a large graph is given up if its draft is far below this.
    private const double QualityOfOneModule = 0;

    /// <summary>The bytes that a worker needs beyond Leiden's: the exits, and the moves of a sub-round.</summary>
    public static long EstimateExtraMemory(JobSize size) => 32 * size.Vertices;

    /// <summary>Only the leader is sure to get the result.</summary>
    public static Partitioning? Run(JobContext job, PartitionRules rules) => PartitionSteps.OnLoadedGraph(job, rules, (job, graph) =>
    {
        Goal goal = rules.GoalAt(resolution: 1);
        Answer answer = rules.Runs > 1
            ? PartitionSteps.Agree(new(job, "consensus/", job.RandomSeed), graph, goal, rules, resolution: 1)
            : new(LeidenKernel.Maximise(job, graph, goal, iterations: null, job.RandomSeed, QualityOfOneModule).Levels.TopLabels());

        JobContext quiet = job.Quietly();
        LevelGraph modules = Aggregation.Once(quiet, graph, answer.Labels, Labels.Count(answer.Labels));
        (int[] components, LevelGraph joined) = JoinComponents(quiet, modules);

        // No single move leads from many modules to one, so that code is compared here.
        bool isBetterWhole = rules.Runs == 1 && modules.Arcs > 0 && goal.Quality(job, joined) >= goal.Quality(job, modules);
        if (isBetterWhole)
        {
            answer = new(Labels.Compose(answer.Labels, components));
            modules = joined;
        }

        Hierarchy levels = new() { Certainty = answer.Certainty };
        levels.Add(answer.Labels, modules.Measure(), modules.Weigh(job.Team));
        AddCoarserLevels(quiet, goal, modules, levels);
        return new Partitioning(levels, 1, Weighting.Given).WithQuality(graph, goal, goal.Quality(job, modules));
    });

    private static (int[] Labels, LevelGraph Joined) JoinComponents(JobContext job, LevelGraph graph)
    {
        int[] labels = Components.Find(job, graph, labels: null);
        return (labels, Aggregation.Once(job, graph, labels, Labels.Renumber(labels)));
    }

    /// <summary>An index is used as a walk enters a module. Grouping its entries is the same problem, with exits for strengths.</summary>
    private static void AddCoarserLevels(JobContext job, Goal goal, LevelGraph modules, Hierarchy levels)
    {
        while (modules.Arcs > 0)
        {
            LevelGraph entries = modules.WithoutInsides(job.Team);
            Solution grouped = LeidenIterations.Run(job, entries, goal, entries.IsSmall ? null : 1, start: null, job.RandomSeed);
            (int[] components, LevelGraph joined) = JoinComponents(job, entries);
            int[] labels = grouped.Quality > goal.Quality(job, joined) ? grouped.Levels.TopLabels() : components;
            LevelGraph coarser = Aggregation.Once(job, modules, labels, Labels.Count(labels));

            // A level that has every step in one module is no level.
            if (coarser.VertexCount == modules.VertexCount || (coarser.Arcs == 0 && joined.Strengths.Max() == joined.Volume))
            {
                return;
            }

            levels.Add(labels, coarser.Measure(), coarser.Weigh(job.Team));
            levels.LevelsAboveChosen++;
            modules = coarser;
        }
    }
}
