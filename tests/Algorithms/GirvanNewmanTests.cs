using System.Text.Json;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Cutting;
using Coterie.Algorithms.Global.Merging;
using Coterie.Algorithms.Global.Results;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

public class GirvanNewmanTests
{
    internal static PlainGraph Grid(int side)
    {
        PlainGraph grid = PlainGraph.Empty(side * side, weighted: false);
        foreach (int vertex in grid.Vertices)
        {
            grid.AddEdge(vertex, vertex % side > 0 ? vertex - 1 : vertex, 1);
            grid.AddEdge(vertex, vertex >= side ? vertex - side : vertex, 1);
        }

        return grid;
    }

    [Theory]
    [InlineData("karate.txt", 0.4012985, 5)]
    [InlineData("football.gml", 0.5996290, 10)]
    [InlineData("jazz.graph", 0.4050989, 39)]
    public void The_best_cut_has_the_known_modularity(string file, double modularity, int communities)
    {
        Grouping found = KernelRun.Usual(PlainGraph.Public(file), new GirvanNewman()).Grouping;
        Assert.Equal(modularity, found.Figures[found.ChosenLevel].Modularity(1), 1e-7);
        Assert.Equal(communities, found.Figures[found.ChosenLevel].Communities);
    }

    [Fact]
    public void The_karate_club_loses_its_known_edge_first_and_splits_as_published()
    {
        PlainGraph club = PlainGraph.Load(Files.Sample("karate.txt"));
        (double highest, (int source, int target, _)) = Betweenness(new(club)).Zip(club.Edges).Max();
        Assert.Equal(("1", "32"), (club.Names[source], club.Names[target]));
        Assert.Equal(71.392857, highest, 1e-6);
        int[][] sides = KernelRun.Communities(KernelRun.Usual(club, new GirvanNewman { Communities = 2 }).Grouping);
        Assert.Equal(
            "1 2 4 5 6 7 8 11 12 13 14 17 18 20 22".Split(' ').ToHashSet(), [.. sides[1].Select(vertex => club.Names[vertex])]);
    }

    [Fact]
    public async Task Edge_betweenness_agrees_with_igraph()
    {
        const string Script = "import igraph, json, sys; print([igraph.Graph(edges).edge_betweenness() for edges in json.load(sys.stdin)])";
        Random random = new(3);
        PlainGraph[] graphs =
        [
            PlainGraph.Planted(1000, 50, 12, 3), PlainGraph.Random(random, 400), Grid(30),
            .. Enumerable.Range(0, 20).Select(_ => PlainGraph.Random(random, random.Next(20, 90))),
        ];
        string edges = JsonSerializer.Serialize(
            graphs.Select(graph => graph.Edges.Select(edge => new[] { edge.Source, edge.Target })));
        Outcome igraph = await Shell.FinishAsync(Shell.Start("/usr/bin/python3", ["-c", Script]), edges);
        foreach ((PlainGraph graph, double[] expected) in graphs.Zip(igraph.Json.Deserialize<double[][]>()!))
        {
            Assert.Equal(
                expected, Betweenness(new(graph) { Workers = 2, Threads = 2 }), (one, other) => Math.Abs(one - other) < 1e-7);
        }
    }

    [Fact]
    public void More_shortest_paths_than_a_double_can_count_change_nothing()
    {
        // A chain of squares has 2^1100 shortest paths from end to end. By symmetry, half of those that cross a square
        // take each side.
        const int Squares = 1100;
        PlainGraph chain = PlainGraph.Empty((3 * Squares) + 1, weighted: false);
        foreach (int side in chain.Vertices.Where(vertex => vertex % 3 > 0))
        {
            chain.AddEdge(side, side / 3 * 3, 1);
            chain.AddEdge(side, (side / 3 * 3) + 3, 1);
        }

        foreach ((double found, (int source, int target, _)) in Betweenness(new(chain) { Threads = 2 }).Zip(chain.Edges))
        {
            double behind = source % 3 == 0 ? source + 1 : chain.Count - target;
            double beyond = chain.Count - behind - 2;
            Assert.Equal(1, found / ((behind * beyond / 2) + behind + 0.5), 1e-9);
        }
    }

    [Fact]
    public void The_dendrogram_is_that_of_measuring_the_whole_graph_after_each_removal()
    {
        Random random = new(4);
        for (int trial = 0; trial < 25; trial++)
        {
            // Weights without a pattern leave no ties.
            PlainGraph shape = PlainGraph.Random(random, random.Next(2, 26));
            PlainGraph graph = PlainGraph.Empty(shape.Count, weighted: true);
            shape.Edges.ToList().ForEach(edge => graph.AddEdge(edge.Source, edge.Target, 1 + random.NextDouble()));
            Grouping found = new KernelRun(graph).Run(new GirvanNewman()).Grouping;
            while (graph.Edges.Any())
            {
                (_, (int source, int target, _)) = Betweenness(new(graph))
                    .Zip(graph.Edges)
                    .MaxBy(pair => pair.First / pair.Second.Weight);
                Assert.True(graph.Rows[source].Remove(target) && graph.Rows[target].Remove(source));
                int[][] components = [.. graph.Vertices.GroupBy(vertex => graph.Reach([vertex], [.. graph.Vertices]).Min())
                    .Select(group => group.ToArray())];
                Assert.Equal(
                    components, KernelRun.Communities(found, graph.Count - components.Length).OrderBy(members => members[0]));
            }
        }
    }

    [Fact]
    public void Weights_are_strengths_and_not_lengths()
    {
        PlainGraph path = PlainGraph.Of("a b 10, b c 1, c d 10, d e 10, e f 10");
        Assert.Equal(
            "ab/cdef", path.Spell(KernelRun.Communities(KernelRun.Usual(path, new GirvanNewman { Communities = 2 }).Grouping)));
    }

    [Fact]
    public void Samples_estimate_betweenness_without_bias_and_find_clear_groups_on_any_workers()
    {
        KernelRun run = new(PlainGraph.Planted(120, 30, 6, 0));
        Array.ForEach([0, 30, 60, 90], vertex => run.Graph.AddEdge(vertex, (vertex + 35) % 120, 1));
        double[][] estimates = [.. Enumerable.Range(0, 200).Select(seed => Betweenness(run, samples: 40, seed))];
        Assert.NotEqual(estimates[0], estimates[1]);
        Assert.All(
            Betweenness(run).Index(),
            exact => Assert.Equal(1, estimates.Average(values => values[exact.Index]) / exact.Item, 0.35));

        JobOutcome outcome = run.Run(new GirvanNewman { Samples = 20 });
        Assert.Equal(run.Graph.Vertices.Chunk(30), KernelRun.Communities(outcome.Grouping));
        Assert.Equal(
            KernelRun.Fingerprint(outcome),
            KernelRun.Fingerprint((run with { Workers = 2 }).Run(new GirvanNewman { Samples = 20 })));
        Assert.Equal(Betweenness(run), Betweenness(run, samples: 120));
    }

    [Fact]
    public void A_component_over_the_memory_limit_is_refused_with_need_and_limit()
    {
        CoterieException error = Assert.Throws<CoterieException>(() =>
            new KernelRun(Grid(60)) { MemoryLimit = 2 << 20 }.Run(new GirvanNewman()));
        Assert.Equal(ErrorCodes.LimitExceeded, error.Code);
        Assert.Matches(@"component of 3,600 vertices needs about [\d.]+MB .* --job-memory is 2MB", error.Message);
    }

    /// <summary>In the order of the graph's edges.</summary>
    private static double[] Betweenness(KernelRun run, int samples = int.MaxValue, long seed = 0) => run.Run(
        job =>
        {
            EdgeList graph = EdgeList.Read(job);
            EdgeBetweenness betweenness = new(job, samples);
            double[] values = new double[graph.Edges.Length];
            foreach (Piece piece in Piece.Split(graph.Edges, Labels.Singletons(values.Length), new int[graph.Vertices]))
            {
                piece.Edges.Zip(betweenness.Measure(piece).ToArray()).ToList().ForEach(edge => values[edge.First] = edge.Second);
            }

            return values;
        },
        seed);
}
