using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Measures;
using Coterie.Algorithms.Teamwork;
using Coterie.Engine.Methods;
using Coterie.Formats.Containers;
using Coterie.Formats.VertexTables;

namespace Coterie.Tests.Algorithms;

/// <summary>How bigclam and agm choose between Infomap's modules and the free search, and who is a member then.</summary>
public class AffiliationStartTests
{
    [Theory]
    [InlineData("yeast", null, 0.65)]
    [InlineData("yeast", 364, 0.65)]
    [InlineData("fb-ego-1684", null, 0.60)]
    public void Real_overlapping_groups_are_found_about_as_well_as_by_a_partition(string name, int? communities, double least)
    {
        PlainGraph graph = PlainGraph.Load(Files.Shared($"data/real/{name}.edges"));
        using UnpackedFile input = new(File.OpenRead(Files.Shared($"data/real/{name}.truth.tsv")), "truth.tsv", new());
        int[][] groups = [.. GroupFile.Read(input, null).Select(group => group.Select(member => graph[member]).ToArray())];
        HashSet<int> known = [.. groups.SelectMany(group => group)];
        foreach (JobMethod method in BothMethods(communities))
        {
            Assert.InRange(Agreement.F1(OfKnown(Find(graph, method)), OfKnown(groups)), least, 1);
        }

        SetFamily OfKnown(int[][] sets) => new(sets.Select(set => set.Where(known.Contains)).Where(set => set.Count() > 1));
    }

    [Fact]
    public void A_group_that_is_not_evenly_dense_stays_whole()
    {
        PlainGraph graph = UnevenGroups();
        Assert.Equal(graph.Vertices.Chunk(60), Find(graph, new BigClam()));
    }

    [Fact]
    public void A_larger_graph_tries_the_modules_only_if_the_walk_doubts_the_free_search()
    {
        const int Groups = 16;
        const int Size = 150;
        PlainGraph graph = Linked(
            Groups * Size, (u, v) => u / Size != v / Size ? 0.0001 : Math.Min(v - u, Size - (v - u)) <= 30 ? 0.8 : 0.05);
        KernelRun run = new(graph);
        Assert.Equal(graph.Vertices.Chunk(Size), KernelRun.Communities(run.Run(new BigClam { Communities = Groups }).Grouping));
        Assert.DoesNotContain(run.Checkpoints, HasModules);

        // The walk has no use for more communities than there are groups.
        run.Run(new BigClam { Communities = 2 * Groups });
        Assert.Contains(run.Checkpoints, HasModules);

        static bool HasModules(byte[] checkpoint) => Read(checkpoint).Get<int>("affiliations/bigclam/modules/answer") is not null;
    }

    [Fact]
    public void Groups_inside_modules_are_found_better_than_by_the_modules()
    {
        const int Circle = 10;
        const int Region = 100;
        PlainGraph graph = Linked(1200, (u, v) => u / Circle == v / Circle ? 0.8 : u / Region == v / Region ? 0.06 : 0.0002);
        SetFamily circles = new(graph.Vertices.Chunk(Circle));
        double ofModules = Agreement.F1(new(Find(graph, new Infomap())), circles);
        Assert.InRange(Agreement.F1(new(Find(graph, new BigClam())), circles), ofModules + 0.1, 1);
    }

    [Fact]
    public void A_leaf_keeps_its_home_and_a_hub_does_not_join_every_group_that_it_touches()
    {
        const int Hub = 0;
        PlainGraph graph = Linked(400, (u, v) => u / 20 == v / 20 ? 0.7 : u == Hub ? 0.25 : 0.004);
        int leaf = graph.AddVertex("leaf");
        graph.AddEdge(leaf, 399, 1);
        JobOutcome outcome = KernelRun.Usual(graph, new BigClam());
        CommunityList list = outcome.Grouping.At(0);
        Assert.Equal(20, list.Count);
        Assert.Equal(list.CommunitiesOf(399), list.CommunitiesOf(leaf));
        Assert.InRange(list.CommunitiesOf(Hub).Length, 1, 3);
        Assert.Equal(Enumerable.Range(0, list.Count).Min(id => list.Strengths(id).ToArray().Min()), outcome.Details.Threshold!.Value, 1e-6);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(5)]
    public void The_outcome_from_modules_is_the_same_on_any_workers_and_from_any_checkpoint(int? communities)
    {
        KernelRun run = new(UnevenGroups()) { LargestSmallGraph = 100 };
        Agm method = new() { Communities = communities };
        string expected = KernelRun.Fingerprint(run.Run(method));
        Assert.Equal(expected, KernelRun.Fingerprint((run with { Workers = 2, Checkpoints = [] }).Run(method)));

        // Most checkpoints are from the free search, which comes first.
        byte[][] late = [.. run.Checkpoints.Where(bytes => Read(bytes).Get<int>("affiliations/bigclam/modules/answer") is not null)];
        Assert.Equal(run.Checkpoints[^1], late[^1]);
        Assert.All(late, from => Assert.Equal(expected, KernelRun.Fingerprint((run with { From = from, Checkpoints = [] }).Run(method))));
    }

    [Fact]
    public void A_checkpoint_of_the_first_release_is_set_aside()
    {
        KernelRun run = new(PlainGraph.Planted(100, 20, 6, 2));
        string expected = KernelRun.Fingerprint(run.Run(new BigClam()));

        // This one holds a model under the same names, but of another search and without the mark of today's kernel.
        KernelRun other = run with { Checkpoints = [] };
        other.Run(new BigClam { Communities = 2 });
        Bundle earlier = Read(other.Checkpoints[^1]);
        earlier.Remove("affiliations/begun");
        Assert.Equal(expected, KernelRun.Fingerprint((run with { From = KernelRun.ToBytes(earlier) }).Run(new BigClam())));
    }

    private static JobMethod[] BothMethods(int? communities) =>
        [new BigClam { Communities = communities }, new Agm { Communities = communities }];

    private static int[][] Find(PlainGraph graph, JobMethod method) => KernelRun.Communities(KernelRun.Usual(graph, method).Grouping);

    private static Bundle Read(byte[] checkpoint) => Bundle.Read(new MemoryStream(checkpoint));

    /// <summary>Four groups of 60, in each of which the members stand in a ring and know those near them best.</summary>
    private static PlainGraph UnevenGroups() =>
        Linked(240, (u, v) => u / 60 != v / 60 ? 0.002 : Math.Min(v - u, 60 - (v - u)) <= 10 ? 0.8 : 0.1);

    /// <param name="chance">That of an edge between two vertices, the lower one first.</param>
    private static PlainGraph Linked(int vertices, Func<int, int, double> chance)
    {
        Random random = new(1);
        PlainGraph graph = PlainGraph.Empty(vertices, weighted: false);
        foreach (int higher in graph.Vertices)
        {
            foreach (int lower in Enumerable.Range(0, higher).Where(lower => random.NextDouble() < chance(lower, higher)))
            {
                graph.AddEdge(lower, higher, 1);
            }
        }

        return graph;
    }
}
