using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

public class SizeLimitTests
{
    // Two cliques of four. The pair p q hangs on the first by two edges and on the second by one, and y z is apart.
    private const string CliquesAndPairs =
        "a b 1, a c 1, a d 1, b c 1, b d 1, c d 1, e f 1, e g 1, e h 1, f g 1, f h 1, g h 1, d e 1, p q 4, p a 1, q b 1, q f 1, y z 1";

    public static TheoryData<string> Methods { get; } = ["auto", "leiden", "louvain"];

    [Theory, MemberData(nameof(Methods))]
    public void Every_community_is_within_the_limits_in_a_run_a_consensus_and_an_update(string name)
    {
        Random random = new(1);
        for (int trial = 0; trial < 48; trial++)
        {
            PlainGraph graph = trial % 5 == 0
                ? PlainGraph.Planted(150, 150, 1, 0, trial)
                : PlainGraph.Random(random, random.Next(15, 90), weighted: trial % 2 == 0);
            int most = random.Next(1, 14);
            int least = trial % 4 < 2 ? 1 : random.Next(1, most + 1);
            UpdatableMethod method = Limited(name, least, most);
            KernelRun run = new(graph);
            if (trial % 3 == 1)
            {
                method = method with { Runs = 3 };
            }
            else if (trial % 3 == 2)
            {
                run = KernelRun.After(run.Run(trial % 2 == 0 ? new Louvain() : method), graph);
                method = method with { From = KernelRun.EarlierJob };
                graph.AddEdge(0, graph.Count - 1, 5);
            }

            Grouping found = (run with { LargestSmallGraph = random.Next(3) * 400 }).Run(method).Grouping;
            int[][] communities = KernelRun.Communities(found);
            int[] unassigned = found.At(found.ChosenLevel).Unassigned;
            Assert.All(communities, members => Assert.InRange(members.Length, least, most));
            Assert.Equal(graph.Vertices, communities.SelectMany(members => members).Concat(unassigned).Order());
            Assert.True(least > 1 || unassigned.Length == 0);
            Assert.True(name == "louvain" || communities.All(graph.IsConnected));
        }
    }

    [Fact]
    public void On_small_graphs_leiden_comes_close_to_the_best_partition_within_the_limit()
    {
        Random random = new(2);
        int optimal = 0;
        for (int trial = 0; trial < 30; trial++)
        {
            PlainGraph graph = PlainGraph.Random(random, random.Next(6, 9), weighted: true);
            graph.AddEdge(0, 1, 1);
            int most = random.Next(2, 5);
            double best = AllPartitions.Of(graph.Count)
                .Where(partition => partition.All(members => members.Length <= most))
                .Max(partition => graph.Modularity(partition));
            double found = graph.Modularity(KernelRun.Communities(KernelRun.Usual(graph, new Leiden { MaxSize = most }).Grouping));
            Assert.InRange(found, best - 0.02, best + 1e-12);
            optimal += found > best - 1e-12 ? 1 : 0;
        }

        Assert.InRange(optimal, 27, 30);
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_limit_at_the_size_of_the_cliques_of_a_ring_gives_the_cliques(string name)
    {
        PlainGraph ring = ScaleGraphs.RingOfCliques(cliques: 40, size: 5);
        Assert.Equal(ring.Vertices.Chunk(5), KernelRun.Communities(KernelRun.Usual(ring, Limited(name, least: null, most: 5)).Grouping));
    }

    [Theory]
    [InlineData(1, null, "abcd/efgh/pq/yz", "")]
    [InlineData(3, null, "abcdpq/efgh", "yz")]
    [InlineData(3, 5, "abcd/efgh", "pqyz")]
    [InlineData(5, null, "abcdefghpq", "yz")]
    [InlineData(11, null, "", "abcdefghpqyz")]
    public void A_small_community_joins_its_best_neighbour_with_room_or_else_is_unassigned(
        int least, int? most, string communities, string unassigned)
    {
        PlainGraph graph = PlainGraph.Of(CliquesAndPairs);
        Grouping found = KernelRun.Usual(graph, new Leiden { MinSize = least, MaxSize = most }).Grouping;
        Assert.Equal(communities, graph.Spell(KernelRun.Communities(found)));
        Assert.Equal(unassigned, graph.Spell([found.At(found.ChosenLevel).Unassigned]));
    }

    [Theory, MemberData(nameof(Methods))]
    public void Without_an_upper_limit_only_components_that_are_too_small_are_unassigned(string name)
    {
        for (int trial = 0; trial < 12; trial++)
        {
            PlainGraph graph = PlainGraph.Planted(200, 3 + trial, 1, 0, trial);
            KernelRun run = new(graph) { LargestSmallGraph = trial % 2 * 1000 };
            Grouping found = run.Run(Limited(name, least: 6, most: null)).Grouping;
            int[] all = [.. graph.Vertices];
            Assert.Equal(all.Where(vertex => graph.Reach([vertex], all).Count < 6), found.At(found.ChosenLevel).Unassigned);
        }
    }

    [Fact]
    public void Only_a_result_with_unassigned_vertices_is_stored_in_the_second_format()
    {
        Assert.False(NeedsSecondFormat(least: 2));
        Assert.True(NeedsSecondFormat(least: 3));

        static bool NeedsSecondFormat(int least)
        {
            Bundle stored = new();
            JobOutcome outcome = KernelRun.Usual(PlainGraph.Of("a b, b c, a c, y z"), new AutoPartition { MinSize = least });
            outcome.Grouping.Save(stored);
            return stored.NeedsSecondFormat;
        }
    }

    private static UpdatableMethod Limited(string name, int? least, int? most) => JobInvariantTests.Create(name) switch
    {
        ModularityMethod method => method with { MinSize = least, MaxSize = most },
        _ => new AutoPartition { MinSize = least, MaxSize = most },
    };
}
