using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Scales;
using Coterie.Algorithms.Measures;
using Coterie.Engine.Methods;
using Coterie.Formats.Containers;
using Coterie.Formats.VertexTables;

namespace Coterie.Tests.Algorithms;

public class ModularityTests
{
    private const string Triangles = "a b, b c, a c, d e, e f, d f, c d";

    [Theory]
    [InlineData("karate.txt", false, 0.4197896)]
    [InlineData("dolphins.gml", false, 0.5285194)]
    [InlineData("football.gml", false, 0.6045696)]
    [InlineData("polbooks.gml", false, 0.5272366)]
    [InlineData("les-miserables.csv", false, 0.5600084)]
    [InlineData("les-miserables.csv", true, 0.5666880)]
    [InlineData("jazz.graph", false, 0.4451438)]
    public void Leiden_reaches_the_best_known_modularity(string file, bool weighted, double best)
    {
        PlainGraph graph = PlainGraph.Public(file);
        graph.Weighted = weighted;
        Assert.All([0, 1, 2], seed => Assert.Equal(best, ModularityOf(KernelRun.Usual(graph, new Leiden { RandomSeed = seed })), 1e-7));
    }

    [Theory]
    [InlineData("facebook_combined.txt", 0.8350, 0.8358)]
    [InlineData("ca-GrQc.txt", 0.8628, 0.8666)]
    [InlineData("astro-ph.graph.gz", 0.7351, 0.7409)]
    public void Both_are_near_or_above_the_best_of_seven_igraph_runs(string file, double louvain, double leiden)
    {
        PlainGraph graph = PlainGraph.Public(file);
        graph.Weighted = false;
        Assert.InRange(ModularityOf(KernelRun.Usual(graph, new Louvain())), louvain - 0.002, 1);
        Assert.InRange(ModularityOf(KernelRun.Usual(graph, new Leiden())), leiden - 0.002, 1);

        // Moving many vertices at once, as on a large graph, costs little.
        Assert.InRange(ModularityOf(new KernelRun(graph).Run(new Louvain())), louvain - 0.008, 1);
        Assert.InRange(ModularityOf(new KernelRun(graph).Run(new Leiden())), leiden - 0.002, 1);
    }

    [Theory]
    [InlineData("football.gml", "football.truth.tsv", 0.92, 12)]
    [InlineData("email-Eu-core.txt", "email-Eu-core-department-labels.txt", 0.72, null)]
    public void Auto_finds_the_known_groups_at_a_resolution_that_fits_them(string file, string truthFile, double leastNmi, int? count)
    {
        PlainGraph graph = PlainGraph.Public(file);
        using UnpackedFile truth = new(File.OpenRead(Files.Shared("data/graphs/" + truthFile)), null, new());
        JobOutcome outcome = KernelRun.Usual(graph, new AutoPartition());
        int[][] found = KernelRun.Communities(outcome.Grouping);
        SetFamily known = new(GroupFile.Read(truth, null).Select(group => group.Select(name => graph[name])));
        Assert.InRange(Agreement.NormalisedMutualInformation(new(found), known), leastNmi, 1);
        Assert.Equal(count ?? found.Length, found.Length);
        double fitted = ResolutionFit.Fit(outcome.Grouping.Figures[outcome.Grouping.ChosenLevel], ResolutionFit.Whole)!.Value;
        Assert.InRange(fitted / outcome.Details.Resolution!.Value, 0.95, 1.05);
    }

    [Fact]
    public void Auto_separates_planted_groups_that_leiden_merges()
    {
        KernelRun run = new(PlainGraph.Planted(6000, 12, 6, 1));
        Assert.InRange(run.Run(new Leiden()).Grouping.Figures[^1].Communities, 2, 250);
        int[][] found = KernelRun.Communities(run.Run(new AutoPartition()).Grouping);
        Assert.InRange(Agreement.NormalisedMutualInformation(new(found), new(run.Graph.Vertices.Chunk(12))), 0.99, 1);
    }

    [Fact]
    public void On_small_graphs_leiden_finds_what_brute_force_does()
    {
        Random random = new(3);
        for (int trial = 0; trial < 30; trial++)
        {
            PlainGraph graph = PlainGraph.Random(random, random.Next(4, 9), weighted: trial % 2 == 0);
            double resolution = 0.5 + random.NextDouble();
            double best = AllPartitions.Of(graph.Count).Max(partition => graph.Modularity(partition, resolution));
            Assert.Equal(best, ModularityOf(KernelRun.Usual(graph, new Leiden { Resolution = resolution })), 1e-12);
        }
    }

    [Fact]
    public void Levels_are_nested_and_each_of_leidens_communities_is_connected()
    {
        Random random = new(4);
        for (int trial = 0; trial < 60; trial++)
        {
            PlainGraph graph = trial % 3 == 0
                ? PlainGraph.Planted(400, 400, 1, 0, trial)
                : PlainGraph.Random(random, random.Next(2, 200), trial % 2 == 0);
            Leiden method = new() { Resolution = 3 * random.NextDouble(), Iterations = trial % 5 < 2 ? 1 + (trial % 5) : null };
            Grouping levels = new KernelRun(graph) { LargestSmallGraph = trial % 2 * 300 }.Run(method).Grouping;
            int[][] finer = [];
            for (int level = 0; level < levels.Figures.Count; level++)
            {
                Assert.All(KernelRun.Communities(levels, level), members => Assert.True(graph.IsConnected(members)));
                Assert.All(finer, members => Assert.Single(members.SelectMany(levels.At(level).CommunitiesOf).Distinct()));
                finer = KernelRun.Communities(levels, level);
            }
        }
    }

    [Theory]
    [InlineData(Triangles, 0.1, "abcdef", 0.9)]
    [InlineData(Triangles, 1, "abc/def", 5.0 / 14)]
    [InlineData(Triangles, 2, "abc/def", -1.0 / 7)]
    [InlineData(Triangles, 4, "a/b/c/d/e/f", -34.0 / 49)]
    [InlineData(Triangles + ", a a", 1, "abc/def", 5.0 / 14)]
    [InlineData("a b, c d", 1, "ab/cd", 0.5)]
    [InlineData("a b, c d", 0, "ab/cd", 1)]
    [InlineData("a b 0.2, a c 0.2, b c 0.1, b e 0.2, c d 0.2", 1, null, 23.0 / 162)]
    [InlineData("a b 0.2e-9, a c 0.2e-9, b c 0.1e-9, b e 0.2e-9, c d 0.2e-9", 1, null, 23.0 / 162)]
    [InlineData("a b 0.2e9, a c 0.2e9, b c 0.1e9, b e 0.2e9, c d 0.2e9", 1, null, 23.0 / 162)]
    [InlineData("a b 1e-100, b c 1e-100, c d 1e100, e f 1e100", 1, null, 0.5)]
    public void Small_cases_have_their_known_answers(string edges, double resolution, string? partition, double modularity)
    {
        PlainGraph graph = PlainGraph.Of(edges);
        Assert.All(new ModularityMethod[] { new Louvain(), new Leiden() }, method =>
        {
            JobOutcome outcome = KernelRun.Usual(graph, method with { Resolution = resolution });
            Assert.Equal(modularity, ModularityOf(outcome), 1e-12);
            Assert.True(partition is null || partition == graph.Spell(KernelRun.Communities(outcome.Grouping)));
        });
    }

    [Theory, InlineData(0), InlineData(1000)]
    public void Leiden_takes_apart_a_start_that_is_in_pieces(long largestSmallGraph)
    {
        PlainGraph graph = PlainGraph.Of("a b 5, c d 5, h a 1, h c 1, h x 9");
        int[] start = [0, 0, 0, 0, 1, 1];
        Hierarchy found = new KernelRun(graph) { LargestSmallGraph = largestSmallGraph }
            .Run(job => LeidenIterations.Run(job, LevelGraph.Load(job), Goal.Of(new Modularity(1)), iterations: 1, start, seed: 0).Levels);
        Assert.Equal("ab/cd/hx", graph.Spell(KernelRun.Communities(found)));
        Assert.Equal(53.0 / 98, found.Figures[^1].Modularity(1), 1e-12);
    }

    [Fact]
    public void A_weighted_ring_is_cut_alike_on_any_threads()
    {
        string ring = string.Concat(Enumerable.Range(0, 5000).Select(vertex => $"{vertex} {(vertex + 1) % 5000} 0.1\n"));
        KernelRun run = new(PlainGraph.Read(ring));
        Assert.All(new JobMethod[] { new Louvain(), new Leiden() }, method =>
        {
            JobOutcome[] outcomes = Array.ConvertAll([1, 2, 8], threads => (run with { Threads = threads }).Run(method));
            Assert.Single(outcomes.Select(KernelRun.Fingerprint).Distinct());
            Assert.InRange(ModularityOf(outcomes[0]), 0.97, 1);
        });
    }

    [Fact]
    public void Counting_a_short_row_by_vectors_chooses_as_the_table_does()
    {
        PlainGraph graph = PlainGraph.Planted(3000, 100, 25, 6);
        int[][] unweighted = KernelRun.Communities(new KernelRun(graph).Run(new Leiden()).Grouping, 0);
        PlainGraph ones = PlainGraph.Empty(graph.Count, weighted: true);
        graph.Edges.ToList().ForEach(edge => ones.AddEdge(edge.Source, edge.Target, 1));
        Assert.Equal(unweighted, KernelRun.Communities(new KernelRun(ones).Run(new Leiden()).Grouping, 0));
    }

    private static double ModularityOf(JobOutcome outcome) => outcome.Grouping.Figures[^1].Modularity(outcome.Resolution);
}
