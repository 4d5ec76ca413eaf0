using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Tests.Algorithms;

public class DendrogramTests
{
    public static TheoryData<string> Methods { get; } = ["girvan-newman", "greedy-modularity"];

    [Fact]
    public void A_level_is_what_the_joins_before_it_make_also_after_storing()
    {
        LevelFigures[] figures = [.. Enumerable.Range(0, 4).Select(level => new LevelFigures(5 - level, 0, 0))];
        Bundle bundle = new();
        new Dendrogram([new(1, 3), new(0, 4), new(5, 6)], figures, 2).Save(bundle);
        Dendrogram read = Assert.IsType<Dendrogram>(Grouping.Load(KernelRun.StoreAndRead(bundle)));
        Assert.Equal([[0, 1, 2, 3, 4], [0, 1, 2, 1, 3], [0, 1, 2, 1, 0], [0, 0, 1, 0, 0]], Enumerable.Range(0, 4).Select(read.LabelsAt));
        Assert.Equal([[0, 4], [1, 3], [2]], KernelRun.Communities(read));
    }

    [Theory, MemberData(nameof(Methods))]
    public void Levels_go_from_vertices_to_components_through_connected_communities_and_the_best_is_chosen(string name)
    {
        Random random = new(8);
        for (int trial = 0; trial < 20; trial++)
        {
            PlainGraph graph = PlainGraph.Random(random, random.Next(5, 50), weighted: trial % 2 == 0);
            Dendrogram found = (Dendrogram)new KernelRun(graph).Run(JobInvariantTests.Create(name)).Grouping;
            Assert.Equal(
                graph.Vertices.Reverse().Select(vertex => vertex + 1L).Take(found.Figures.Count),
                found.Figures.Select(level => level.Communities));
            Assert.All(
                found.Figures.Index(),
                level => Assert.All(KernelRun.Communities(found, level.Index), members => Assert.True(graph.IsConnected(members))));
            int[] components = found.LabelsAt(found.Joins.Count);
            Assert.All(graph.Edges, edge => Assert.Equal(components[edge.Source], components[edge.Target]));
            Assert.Equal(found.Figures.Max(level => level.Modularity(1)), found.Figures[found.ChosenLevel].Modularity(1), 1e-12);
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void Any_number_of_communities_from_the_components_to_the_vertices_can_be_cut(string name)
    {
        PlainGraph graph = PlainGraph.Of("a b, b c, d e");
        DendrogramMethod method = (DendrogramMethod)JobInvariantTests.Create(name);
        Assert.All([2, 3, 4, 5], count => Assert.Equal(count, KernelRun.Communities(Cut(count)).Length));
        Assert.All([1, 6], count => Assert.Equal(
            $"--communities must be from 2, the graph's components, to 5, its vertices, not {count}.",
            Assert.Throws<CoterieException>(() => Cut(count)).Message));

        Grouping Cut(int count) => KernelRun.Usual(graph, method with { Communities = count }).Grouping;
    }
}
