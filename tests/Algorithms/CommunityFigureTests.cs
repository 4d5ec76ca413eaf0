using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Methods;

namespace Coterie.Tests.Algorithms;

/// <summary>Parents, weights and conductances, against sums over the edges of a plain graph.</summary>
public class CommunityFigureTests
{
    private const double Tolerance = 1e-9;

    public static TheoryData<string> Methods => [.. MethodCatalog.Jobs.All.Select(method => method.Method!.Name)];

    [Theory, MemberData(nameof(Methods))]
    public void Every_community_of_every_level_has_the_figures_of_its_members(string name)
    {
        Random random = new(18);
        JobMethod method = (JobMethod)MethodCatalog.Jobs.Get(name).Create();
        for (int run = 0; run < 12; run++)
        {
            PlainGraph graph = PlainGraph.Random(random, 6 + (4 * run), weighted: run % 2 == 0);
            KernelRun kernel = new(graph) { Workers = 1 + (run % 3), LargestSmallGraph = run % 4 == 0 ? 1 << 19 : 0 };
            Grouping grouping = kernel.Run(method).Grouping;
            AssertFigures(graph, grouping, Measure(graph, grouping));
        }
    }

    [Fact]
    public void A_graph_without_edges_has_no_weights_and_no_conductance()
    {
        PlainGraph graph = PlainGraph.Empty(3, weighted: true);
        Grouping grouping = KernelRun.Usual(graph, new Leiden()).Grouping;
        CommunityFigures figures = new(grouping, 0, grouping.At(0), Measure(graph, grouping));
        Assert.Equal((0.0, 0.0, null), (figures.InternalWeight(2), figures.BoundaryWeight(2), figures.Conductance(2)));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void The_levels_that_a_kernel_has_weighed_cost_no_scan_of_the_edges(bool weighted)
    {
        PlainGraph graph = PlainGraph.Random(new(3), 90, weighted);
        Grouping grouping = KernelRun.Usual(graph, new Leiden()).Grouping;
        StrictView view = new(graph);

        // No loop runs on threads that are cancelled.
        using WorkerThreads stopped = new(1, null, new(canceled: true));
        AssertFigures(graph, grouping, ResultWeights.Measure(grouping, view.Reopen, stopped));
    }

    [Fact]
    public void Levels_without_weights_or_with_those_of_another_graph_are_measured_anew()
    {
        Random random = new(4);
        for (int run = 0; run < 30; run++)
        {
            PlainGraph graph = PlainGraph.Random(random, 80, weighted: run % 2 == 0);
            double scale = graph.Weighted ? Math.ScaleB(1, 61 - Math.ILogB(graph.Vertices.Sum(graph.Strength))) : 1;
            Hierarchy hierarchy = new();
            int[] labels = Labels.Singletons(graph.Count);
            for (int level = 0; level < 8; level++)
            {
                int[] parents = RandomParents(random, labels.Max() + 1);
                int count = parents.Max() + 1;
                labels = Labels.Compose(labels, parents);
                LevelWeights?[] choices = [null, Weigh(graph, labels, scale), new(new long[count], new long[count], scale)];
                hierarchy.Add(parents, new(count, 0, 0), choices[random.Next(choices.Length)]);
            }

            AssertFigures(graph, hierarchy, Measure(graph, hierarchy));
        }
    }

    [Fact]
    public void Edges_to_vertices_that_are_unassigned_on_some_levels_are_boundary_there()
    {
        Random random = new(5);
        for (int run = 0; run < 30; run++)
        {
            PlainGraph graph = PlainGraph.Random(random, 60, weighted: run % 2 == 0);
            int[][] levels = new int[5][];
            int[] labels = Labels.Singletons(graph.Count);
            for (int level = 0; level < levels.Length; level++)
            {
                labels = Labels.Compose(labels, RandomParents(random, labels.Max() + 1));
                int dropped = random.Next(labels.Max() + 1);
                levels[level] = Array.ConvertAll(labels, label => label % 4 == dropped % 4 ? -1 : label);
            }

            using WorkerThreads threads = new(2, null, CancellationToken.None);
            WholeRows rows = new(new StrictView(graph).Reopen, threads);
            LevelWeights[] tables = WeightScans.OfLevels(rows, new(graph.Count, levels.Length, level => levels[level]));
            foreach ((int[] level, LevelWeights table) in levels.Zip(tables))
            {
                LevelWeights expected = Weigh(graph, level, rows.Scale);
                Assert.Equal(expected.Volumes, table.Volumes);
                Assert.Equal(expected.Cuts, table.Cuts);
            }
        }
    }

    [Fact]
    public void A_community_that_is_unassigned_one_level_up_has_no_parent()
    {
        Stacked grouping = new(Cover.Of(5, [new([0, 1]), new([2, 3]), new([4])]), Cover.Of(5, [new([2, 3, 4])]));
        CommunityFigures figures = new(grouping, 0, grouping.At(0), weights: null);
        Assert.Equal([null, 0, 0], Enumerable.Range(0, 3).Select(figures.Parent));
    }

    [Theory]
    [InlineData]
    [InlineData(0L, 0L)]
    [InlineData(127L, 128L, 16_383L, 16_384L, 0L)]
    [InlineData(1L << 62, 3L << 40)]
    [InlineData(long.MaxValue, 1L)]
    public void Packed_numbers_come_back(params long[] numbers) => Assert.Equal(numbers, Varints.Unpack(Varints.Pack(numbers)));

    /// <summary>As a stored result gives them back.</summary>
    private static ResultWeights Measure(PlainGraph graph, Grouping grouping)
    {
        using WorkerThreads threads = new(3, null, CancellationToken.None);
        Bundle bundle = new();
        ResultWeights.Measure(grouping, new StrictView(graph).Reopen, threads).Save(bundle);
        return ResultWeights.Load(KernelRun.StoreAndRead(bundle))!;
    }

    private static void AssertFigures(PlainGraph graph, Grouping grouping, ResultWeights weights)
    {
        for (int level = 0; level < grouping.Figures.Count; level++)
        {
            CommunityList list = grouping.At(level);
            CommunityList? above = level + 1 < grouping.Figures.Count ? grouping.At(level + 1) : null;
            CommunityFigures figures = new(grouping, level, list, weights);
            for (int place = 0; place < list.Count; place++)
            {
                HashSet<int> members = [.. list[place]];
                Assert.Equal(WeightOfEdges(graph, members, endsInside: 2), figures.InternalWeight(place)!.Value, Tolerance);
                Assert.Equal(WeightOfEdges(graph, members, endsInside: 1), figures.BoundaryWeight(place)!.Value, Tolerance);
                Assert.Equal(graph.Conductance(members) ?? -1, figures.Conductance(place) ?? -1, Tolerance);
                IEnumerable<int?> holders = Enumerable.Range(0, above?.Count ?? 0)
                    .Where(other => members.IsSubsetOf(above![other].ToArray()))
                    .Select(other => (int?)above!.IdOf(other));
                Assert.Equal(holders.SingleOrDefault(), figures.Parent(place));
            }
        }
    }

    private static double WeightOfEdges(PlainGraph graph, HashSet<int> members, int endsInside) => graph.Edges
        .Where(edge => new[] { edge.Source, edge.Target }.Count(members.Contains) == endsInside)
        .Sum(edge => graph.Weight(edge.Source, edge.Target));

    /// <summary>The weights of a random graph are eighths, so these products are exact.</summary>
    private static LevelWeights Weigh(PlainGraph graph, int[] labels, double scale)
    {
        HashSet<int>[] communities =
            [.. Enumerable.Range(0, labels.Max() + 1).Select(label => graph.Vertices.Where(vertex => labels[vertex] == label).ToHashSet())];
        return new(
            Array.ConvertAll(communities, members => (long)(members.Sum(graph.Strength) * scale)),
            Array.ConvertAll(communities, members => (long)(WeightOfEdges(graph, members, endsInside: 1) * scale)),
            scale);
    }

    private static int[] RandomParents(Random random, int children)
    {
        int[] parents = [.. Enumerable.Range(0, children).Select(_ => random.Next(children))];
        Labels.Renumber(parents);
        return parents;
    }

    private sealed class Stacked(params Cover[] levels) : Grouping
    {
        public override IReadOnlyList<LevelFigures> Figures => [.. levels.Select(level => level.Figures[0])];

        public override CommunityList At(int level) => levels[level].At(0);

        public override void Save(Bundle bundle, string prefix = "") => throw new NotSupportedException();
    }
}
