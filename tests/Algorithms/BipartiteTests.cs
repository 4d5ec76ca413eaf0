using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Scales;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

/// <summary>The jobs under Barber's null model. <see cref="ObjectiveTests"/> checks the gains of moves.</summary>
public class BipartiteTests
{
    private static readonly UpdatableMethod[] Methods =
    [
        new AutoPartition(),
        new AutoPartition { Weights = "sqrt", MinSize = 4 },
        new AutoPartition { Runs = 2, MaxSize = 12 },
        new Leiden(),
        new Leiden { Resolution = 1.7, MaxSize = 9 },
        new Leiden { Runs = 3 },
        new Leiden { Objective = "cpm", Resolution = 0.1 },
        new Louvain(),
        new Louvain { Resolution = 0.6, MinSize = 5 },
    ];

    public static TheoryData<int> Places { get; } = [.. Enumerable.Range(0, Methods.Length)];

    [Theory, MemberData(nameof(Places))]
    public void Every_level_has_barbers_modularity_alike_on_any_workers_and_from_any_checkpoint(int place)
    {
        foreach ((int trial, PlainGraph graph) in RandomGraphs(count: 8, seed: place).Index())
        {
            KernelRun run = new(graph) { LargestSmallGraph = trial % 3 * 150 };
            JobOutcome outcome = run.Run(Methods[place]);
            Assert.Equal("bipartite", outcome.Details.NullModel);
            AssertFigures(graph, outcome);
            foreach (byte[]? checkpoint in run.Checkpoints.Where((_, taken) => taken % 9 == 0).Append(null))
            {
                JobOutcome again = (run with { Workers = 3, Threads = 2, From = checkpoint, Checkpoints = [] }).Run(Methods[place]);
                Assert.Equal(KernelRun.Fingerprint(outcome), KernelRun.Fingerprint(again));
            }
        }
    }

    [Fact]
    public void The_ordinary_null_model_gives_what_the_graph_without_sides_does()
    {
        JobMethod[] methods = [new AutoPartition { NullModel = "ordinary" }, new Leiden { NullModel = "ordinary" }, new Infomap()];
        foreach (PlainGraph graph in RandomGraphs(count: 5, seed: 20))
        {
            string[] withSides = [.. methods.Select(method => KernelRun.Fingerprint(new KernelRun(graph).Run(method)))];
            graph.FirstSideSize = null;
            Assert.Equal(methods.Select(method => KernelRun.Fingerprint(new KernelRun(graph).Run(method))), withSides);
        }
    }

    [Theory, InlineData("auto"), InlineData("ordinary")]
    public void An_update_loses_nothing_of_barbers_modularity_whichever_null_model_it_starts_from(string before)
    {
        Random random = new(21);
        foreach (PlainGraph graph in RandomGraphs(count: 12, seed: 21))
        {
            JobOutcome earlier = new KernelRun(graph).Run(new Leiden { NullModel = before });
            int sides = graph.FirstSideSize!.Value;
            graph.AddEdge(random.Next(sides), random.Next(sides, graph.Count), 1);
            Leiden update = new() { From = KernelRun.EarlierJob };
            JobOutcome outcome = KernelRun.After(earlier, graph).Run(update);
            AssertFigures(graph, outcome);
            double least = Definitions.Barber(graph, KernelRun.Communities(earlier.Grouping));
            Assert.InRange(outcome.Grouping.Figures[0].Modularity(1), least - 1e-9, 1);
            JobOutcome shared = (KernelRun.After(earlier, graph) with { Workers = 3 }).Run(update);
            Assert.Equal(KernelRun.Fingerprint(outcome), KernelRun.Fingerprint(shared));
        }
    }

    [Fact]
    public void Chance_puts_edges_only_between_the_sides_in_a_description()
    {
        foreach (PlainGraph graph in RandomGraphs(count: 10, seed: 22))
        {
            int[] labels = [.. graph.Vertices.Select(vertex => vertex % 3)];
            double[] shares = new KernelRun(graph).Run(job =>
            {
                EdgeCensus census = new(job, LevelGraph.Load(job).WithSides(job.FirstSideSize));
                return Array.ConvertAll(census.Take([labels])[0].Communities, set => set.Pairs / census.Whole.Pairs);
            });
            double edges = graph.Edges.Count();
            Assert.All(shares.Index(), share => Assert.Equal(Ends(share.Index, true) * Ends(share.Index, false), share.Item, 1e-12));

            double Ends(int label, bool onFirstSide) => graph.Vertices
                .Where(vertex => labels[vertex] == label && (vertex < graph.FirstSideSize) == onFirstSide)
                .Sum(vertex => graph.Rows[vertex].Count) / edges;
        }
    }

    [Fact]
    public void Auto_finds_no_structure_in_a_random_two_mode_graph()
    {
        Random random = new(23);
        PlainGraph graph = PlainGraph.Empty(1200, weighted: false);
        graph.FirstSideSize = 1000;
        for (int edge = 0; edge < 6000; edge++)
        {
            graph.AddEdge(random.Next(1000), random.Next(1000, 1200), 1);
        }

        KernelRun run = new(graph) { LargestSmallGraph = KernelRun.UsualLargestSmallGraph };
        run.Run(new AutoPartition());
        Assert.StartsWith("The graph may have no real communities", Assert.Single(run.Notes));
    }

    private static void AssertFigures(PlainGraph graph, JobOutcome outcome)
    {
        foreach ((int level, LevelFigures figures) in outcome.Grouping.Figures.Index())
        {
            double defined = Definitions.Barber(graph, KernelRun.Communities(outcome.Grouping, level), outcome.Resolution);
            Assert.Equal(defined, figures.Modularity(outcome.Resolution), 1e-9);
        }
    }

    private static IEnumerable<PlainGraph> RandomGraphs(int count, int seed)
    {
        Random random = new(seed);
        return Enumerable.Range(0, count)
            .Select(trial => PlainGraph.RandomTwoMode(random, random.Next(20, 120), weighted: trial % 2 == 0))
            .Where(graph => graph.Edges.Any());
    }
}
