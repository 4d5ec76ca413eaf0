using Coterie.Algorithms.Global;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Measures;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

/// <summary>The levels and the weighting that <c>auto</c> chooses, as on a small graph and as on a large one.</summary>
public class AutoPartitionTests
{
    public static TheoryData<int> Paths { get; } = [0, KernelRun.UsualLargestSmallGraph];

    [Theory, MemberData(nameof(Paths))]
    public void Levels_are_nested_distinct_and_connected(int largestSmallGraph)
    {
        Random random = new(1);
        int hierarchies = 0;
        for (int trial = 0; trial < 30; trial++)
        {
            PlainGraph graph = (trial % 3) switch
            {
                0 => ScaleGraphs.OfTwoScales(random.Next(2, 5), random.Next(2, 6), random.Next(4, 12)),
                1 => PlainGraph.Planted(300, random.Next(5, 300), random.Next(1, 3), 0, trial),
                _ => PlainGraph.Random(random, random.Next(2, 150), weighted: trial % 2 == 0),
            };
            AutoPartition method = new() { RandomSeed = trial, MinSize = trial % 5 == 4 ? 2 : null, MaxSize = trial % 7 == 3 ? 9 : null };
            Grouping levels = new KernelRun(graph) { LargestSmallGraph = largestSmallGraph }.Run(method).Grouping;
            Definitions.AssertHierarchy(graph, levels);
            Assert.InRange(levels.Figures.Count, 1, AutoKernel.MostLevels);
            hierarchies += levels.Figures.Count > 1 ? 1 : 0;
        }

        Assert.InRange(hierarchies, 8, 30);
    }

    [Theory, MemberData(nameof(Paths))]
    public void A_graph_of_two_scales_has_a_level_for_each_and_no_other(int largestSmallGraph)
    {
        PlainGraph graph = ScaleGraphs.OfTwoScales(regions: 8, circles: 10, size: 12);
        KernelRun run = new(graph) { LargestSmallGraph = largestSmallGraph };
        Grouping levels = run.Run(new AutoPartition()).Grouping;
        Assert.Equal(2, levels.Figures.Count);
        Assert.InRange(AgreementWithGroups(graph, levels, level: 0, groupSize: 12), 0.99, 1);
        Assert.InRange(AgreementWithGroups(graph, levels, level: 1, groupSize: 120), 0.99, 1);
        Assert.Empty(run.Notes);
    }

    [Fact]
    public void No_level_only_sets_the_unassigned_vertices_apart()
    {
        PlainGraph graph = ScaleGraphs.RingOfCliques(cliques: 12, size: 5);
        for (int pair = 0; pair < 30; pair++)
        {
            graph.AddEdge(graph.AddVertex($"a{pair}"), graph.AddVertex($"b{pair}"), 1);
        }

        Grouping levels = KernelRun.Usual(graph, new AutoPartition { MinSize = 3 }).Grouping;
        Assert.Equal(60, levels.At(0).Unassigned.Length);
        Assert.DoesNotContain(levels.Figures, level => level.Communities == 1);
    }

    [Theory, MemberData(nameof(Paths))]
    public void A_random_graph_has_one_level_and_a_note_which_one_with_groups_lacks(int largestSmallGraph)
    {
        KernelRun random = new(PlainGraph.Planted(600, 600, 4, 0)) { LargestSmallGraph = largestSmallGraph };
        Assert.Single(random.Run(new AutoPartition()).Grouping.Figures);
        Assert.Contains("no real communities", Assert.Single(random.Notes));

        KernelRun planted = new(PlainGraph.Planted(600, 30, 3, 1)) { LargestSmallGraph = largestSmallGraph };
        planted.Run(new AutoPartition());
        Assert.Empty(planted.Notes);
    }

    [Theory, MemberData(nameof(Paths))]
    public void Weights_count_where_they_show_the_groups_and_not_where_they_hide_them(int largestSmallGraph)
    {
        JobOutcome telling = Run(ScaleGraphs.WithTellingWeights(), "auto", expectGroups: true);
        Assert.NotEqual("none", telling.Details.Weights);
        Run(ScaleGraphs.WithTellingWeights(), "none", expectGroups: false);

        JobOutcome misleading = Run(ScaleGraphs.WithMisleadingWeights(), "auto", expectGroups: true);
        Assert.Equal("none", misleading.Details.Weights);
        Run(ScaleGraphs.WithMisleadingWeights(), "given", expectGroups: false);

        JobOutcome Run(PlainGraph graph, string weights, bool expectGroups)
        {
            KernelRun run = new(graph) { LargestSmallGraph = largestSmallGraph };
            JobOutcome outcome = run.Run(new AutoPartition { Weights = weights });
            double agreement = AgreementWithGroups(graph, outcome.Grouping, outcome.Grouping.ChosenLevel, groupSize: 20);
            Assert.InRange(agreement, expectGroups ? 0.99 : 0, expectGroups ? 1 : 0.7);
            return outcome;
        }
    }

    [Fact]
    public void Weights_are_not_ignored_where_a_few_small_rings_have_heavy_edges_among_many_light_groups()
    {
        Random random = new(3);
        PlainGraph graph = ScaleGraphs.Reweighted(PlainGraph.Planted(2000, 20, 4, 2), _ => Math.Pow(100, random.NextDouble()));
        Assert.Equal("none", KernelRun.Usual(graph, new AutoPartition()).Details.Weights);

        // Each ring has one member in each of ten groups.
        int[][] rings = [.. Enumerable.Range(0, 8).Select(ring => Enumerable.Range(0, 10).Select(i => (200 * ring) + (20 * i)).ToArray())];
        foreach ((int one, int other) in rings.SelectMany(ring => ring.SelectMany(one => ring.Select(other => (one, other)))))
        {
            if (one < other)
            {
                graph.AddEdge(one, other, 3000);
            }
        }

        JobOutcome outcome = KernelRun.Usual(graph, new AutoPartition());
        Assert.NotEqual("none", outcome.Details.Weights);
        int[][] finest = KernelRun.Communities(outcome.Grouping, level: 0);
        Assert.All(rings, ring => Assert.Contains(finest, members => ring.All(members.Contains)));
    }

    [Theory, InlineData("given"), InlineData("sqrt"), InlineData("log"), InlineData("none")]
    public void A_weighting_is_its_function_of_each_weight_and_figures_stay_in_the_graphs_own(string weights)
    {
        PlainGraph graph = ScaleGraphs.WithMisleadingWeights();
        JobOutcome outcome = KernelRun.Usual(graph, new AutoPartition { Weights = weights });
        Assert.Equal(weights, outcome.Details.Weights);
        foreach ((int level, LevelFigures figures) in outcome.Grouping.Figures.Index())
        {
            Assert.Equal(graph.Modularity(KernelRun.Communities(outcome.Grouping, level)), figures.Modularity(1), 1e-12);
        }

        PlainGraph counted = ScaleGraphs.Reweighted(graph, edge => weights switch
        {
            "sqrt" => Math.Sqrt(edge.Weight),
            "log" => Math.Log(1 + edge.Weight),
            "none" => 1,
            _ => edge.Weight,
        });
        double resolution = outcome.Details.Resolution!.Value;
        double best = KernelRun.Usual(counted, new Leiden { Resolution = resolution }).Grouping.Figures[^1].Modularity(resolution);
        Assert.Equal(best, counted.Modularity(KernelRun.Communities(outcome.Grouping), resolution), 0.002);
    }

    private static double AgreementWithGroups(PlainGraph graph, Grouping levels, int level, int groupSize) =>
        Agreement.NormalisedMutualInformation(new(KernelRun.Communities(levels, level)), new(graph.Vertices.Chunk(groupSize)));
}
