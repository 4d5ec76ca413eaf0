using System.Globalization;
using System.Runtime.Intrinsics;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

public class InfomapTests
{
    [Fact]
    public void The_codelength_is_that_of_the_answer_and_no_longer_than_one_codebook_and_the_levels_are_a_hierarchy()
    {
        Random random = new(1);
        for (int trial = 0; trial < 40; trial++)
        {
            PlainGraph graph = PlainGraph.Random(random, random.Next(10, 120), weighted: trial % 2 == 0);
            Infomap method = new() { Runs = trial % 5 == 0 ? 3 : 1 };
            JobOutcome outcome = new KernelRun(graph) { LargestSmallGraph = trial % 3 * 500 }.Run(method);
            double codelength = outcome.Details.Codelength!.Value;
            Assert.Equal(Definitions.Codelength(graph, KernelRun.Communities(outcome.Grouping)), codelength, 1e-9);
            Assert.InRange(codelength, 0, Definitions.Codelength(graph, [[.. graph.Vertices]]) + 1e-9);
            Definitions.AssertHierarchy(graph, outcome.Grouping);
        }
    }

    [Theory, InlineData("karate.txt"), InlineData("les-miserables.csv")]
    public async Task The_code_is_as_short_as_that_of_igraphs_communities(string sample)
    {
        const string Script = "import igraph, random, sys; random.seed(1); " +
            "rows = [line.split() for line in sys.stdin]; g = igraph.Graph([(int(a), int(b)) for a, b, _ in rows]); " +
            "print(*g.community_infomap([float(weight) for _, _, weight in rows]).membership)";
        PlainGraph graph = PlainGraph.Load(Files.Sample(sample));
        string edges = string.Concat(graph.Edges.Select(edge => $"{edge.Source} {edge.Target} {edge.Weight}\n"));
        Outcome igraph = await Shell.FinishAsync(Shell.Start("/usr/bin/python3", ["-c", Script]), edges);
        int[] labels = Array.ConvertAll(igraph.Output.Split(' '), label => int.Parse(label, CultureInfo.InvariantCulture));
        int[][] communities = [.. graph.Vertices.GroupBy(vertex => labels[vertex]).Select(members => members.ToArray())];
        double found = KernelRun.Usual(graph, new Infomap()).Details.Codelength!.Value;
        Assert.InRange(found / Definitions.Codelength(graph, communities), 0.99, 1 + 1e-9);
    }

    [Theory, InlineData(0), InlineData(KernelRun.UsualLargestSmallGraph)]
    public void The_answer_is_the_circles_and_the_regions_are_a_level_above(int largestSmallGraph)
    {
        PlainGraph graph = ScaleGraphs.OfTwoScales(regions: 8, circles: 6, size: 16);
        Grouping levels = new KernelRun(graph) { LargestSmallGraph = largestSmallGraph }.Run(new Infomap()).Grouping;
        Assert.Equal(graph.Vertices.Chunk(16), KernelRun.Communities(levels));
        Assert.Equal(graph.Vertices.Chunk(96), KernelRun.Communities(levels, levels.ChosenLevel + 1));
    }

    [Theory, InlineData(0), InlineData(KernelRun.UsualLargestSmallGraph)]
    public void A_dense_random_graph_is_one_community_and_gets_a_note(int largestSmallGraph)
    {
        KernelRun run = new(PlainGraph.Planted(300, 300, 10, 0)) { LargestSmallGraph = largestSmallGraph };
        Assert.Single(KernelRun.Communities(run.Run(new Infomap()).Grouping));
        Assert.StartsWith("No smaller communities shorten", Assert.Single(run.Notes));
    }

    [Theory, InlineData(0.1, true), InlineData(0.5, false)]
    public void A_draft_is_improved_only_if_it_can_reach_the_fallback(double leadOfFallback, bool isImproved)
    {
        KernelRun run = new(PlainGraph.Planted(2000, 50, 2, 1)) { LargestSmallGraph = 0 };
        double draft = Search(double.PositiveInfinity);
        Assert.Equal(isImproved, Search(draft + leadOfFallback) > draft);

        double Search(double fallback) => run.Run(job => LeidenIterations
            .Run(job, LevelGraph.Load(job), Goal.Of(default(MapEquation)), null, start: null, seed: 0, qualityOfFallback: fallback)
            .Quality);
    }

    [Fact]
    public void Terms_of_an_entropy_are_within_a_few_roundings_of_the_systems()
    {
        Random random = new(2);
        double[] edgeCases = [1, 2, 0.5, Math.Sqrt(0.5), Math.BitDecrement(Math.Sqrt(0.5)), Math.Sqrt(2), Math.BitDecrement(1), 1e-300];
        IEnumerable<double> others = Enumerable.Range(0, 20_000).Select(_ => Math.ScaleB(1 + random.NextDouble(), -random.Next(64)));
        foreach (double[] shares in edgeCases.Concat(others).Chunk(Vector256<double>.Count))
        {
            Vector256<double> terms = Entropy.Terms(Vector256.Create(shares));
            foreach ((int lane, double share) in shares.Index())
            {
                double expected = share * Math.Log(share);
                Assert.Equal(expected, terms[lane], 2e-15 * Math.Abs(expected));
            }
        }

        Assert.All([0, -1e-18], share => Assert.Equal(0, Entropy.Term(share)));
    }

    [Theory, InlineData(1), InlineData(3)]
    public void Exits_are_exact_after_neighbours_have_moved_together(int workers)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            PlainGraph graph = PlainGraph.Random(new(seed), 60, weighted: seed % 2 == 0);
            new KernelRun(graph) { Workers = workers, Threads = 2 }.Run(job => MoveAtRandom(job, graph, new(seed)));
        }
    }

    /// <summary>As in a sub-round, many vertices move at once, each with the links that it had before any of them moved.</summary>
    private static ExitWeights MoveAtRandom(JobContext job, PlainGraph plain, Random random)
    {
        const int Communities = 6;
        LevelGraph graph = LevelGraph.Load(job);
        int[] labels = [.. plain.Vertices.Select(_ => random.Next(Communities))];
        ExitWeights exits = new(job, graph, labels);
        for (int subRound = 0; subRound < 4; subRound++)
        {
            int[] before = [.. labels];
            foreach (int vertex in plain.Vertices.Where(_ => random.Next(3) == 0))
            {
                labels[vertex] = (before[vertex] + random.Next(1, Communities)) % Communities;
                exits.Move(new(vertex, graph.Strengths[vertex], Linked(before[vertex])), Linked(labels[vertex]));

                CandidateCommunity Linked(int label)
                {
                    double links = plain.Rows[vertex].Keys.Where(other => before[other] == label).Sum(other => plain.Weight(vertex, other));
                    return new(label, Scaled(links), Weight: 1);
                }
            }

            exits.CorrectForNeighboursThatMovedTogether();
            long[] expected = [.. Enumerable.Range(0, Communities)
                .Select(label => Scaled(Definitions.Exit(plain, [.. plain.Vertices.Where(vertex => labels[vertex] == label)])))];
            Assert.Equal(expected, exits.OfCommunities.Take(Communities));
            Assert.Equal(expected.Sum(), exits.Total);
        }

        return exits;

        long Scaled(double weight) => (long)(weight * graph.WeightScale);
    }
}
