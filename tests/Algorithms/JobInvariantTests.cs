using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Methods;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

/// <summary>What holds for every job method.</summary>
public class JobInvariantTests
{
    private static readonly Dictionary<string, JobMethod> WithOptions = new()
    {
        ["auto"] = new AutoPartition(),
        ["auto with sizes"] = new AutoPartition { Weights = "log", MinSize = 3, MaxSize = 7 },
        ["auto with runs"] = new AutoPartition { Runs = 3 },
        ["infomap"] = new Infomap(),
        ["infomap with runs"] = new Infomap { Runs = 2 },
        ["cpm"] = new Leiden { Objective = "cpm", Resolution = 0.3 },
        ["leiden with sizes"] = new Leiden { MinSize = 3, MaxSize = 6 },
        ["louvain with all"] = new Louvain { Objective = "cpm", Resolution = 0.2, MinSize = 2, MaxSize = 9, Runs = 3 },
    };

    public static TheoryData<string> Choices { get; } = [.. WithOptions.Keys];

    public static TheoryData<string> Methods { get; } = [.. MethodCatalog.Jobs.All.Select(set => set.Method!.Name)];

    public static TheoryData<string> Partitioning { get; } =
        ["auto", "louvain", "leiden", "infomap", "girvan-newman", "greedy-modularity", "comtector"];

    internal static JobMethod Create(string name) => (JobMethod)MethodCatalog.Jobs.Get(name).Create();

    [Theory, InlineData(0, false), InlineData(0, true), InlineData(KernelRun.UsualLargestSmallGraph, true)]
    public void An_index_is_the_same_on_any_workers(int largestSmallGraph, bool weighted)
    {
        PlainGraph graph = weighted ? PlainGraph.Random(new(5), 60, weighted) : PlainGraph.Planted(1200, 30, 6, 2);
        Assert.Equal(Build(workers: 1), Build(workers: 3));

        byte[] Build(int workers) => KernelRun.ToBytes(new KernelRun(graph) { Workers = workers, LargestSmallGraph = largestSmallGraph }
            .Run(job => IndexKernel.Run(job, numbers: null))!.ToBundle());
    }

    [Theory, MemberData(nameof(Methods))]
    public void The_outcome_is_the_same_on_any_workers_and_threads_and_from_any_checkpoint(string name)
    {
        Random random = new(1);
        int resumes = 0;
        for (int trial = 0; trial < 12; trial++)
        {
            JobMethod method = Create(name) with { RandomSeed = trial };
            PlainGraph graph = PlainGraph.Random(random, random.Next(1, 90), weighted: trial % 2 == 0);
            KernelRun run = new(graph) { LargestSmallGraph = trial % 3 * 60 };
            string expected = KernelRun.Fingerprint(run.Run(method));
            Assert.Equal(expected, KernelRun.Fingerprint((run with { Threads = 8, Checkpoints = [] }).Run(method)));
            KernelRun shared = run with { Workers = 3, Threads = 2, Checkpoints = [] };
            Assert.Equal(expected, KernelRun.Fingerprint(shared.Run(method)));
            byte[][] checkpoints = shared.Checkpoints.Count == 0 ? [] : random.GetItems(shared.Checkpoints.ToArray(), 4);
            foreach (byte[] checkpoint in checkpoints)
            {
                resumes++;
                KernelRun resumed = run with { Workers = 1 + (resumes % 2), From = checkpoint, Checkpoints = [] };
                Assert.Equal(expected, KernelRun.Fingerprint(resumed.Run(method)));
            }
        }

        Assert.True(resumes > 0, "The method never offered a checkpoint.");
    }

    [Theory, MemberData(nameof(Choices))]
    public void With_options_too_the_outcome_and_the_notes_are_the_same_on_any_team_and_from_every_checkpoint(string choice)
    {
        JobMethod method = WithOptions[choice];
        PlainGraph[] graphs = [ScaleGraphs.OfTwoScales(regions: 3, circles: 3, size: 6), PlainGraph.Random(new(7), 50, weighted: true)];
        foreach ((PlainGraph graph, int largestSmallGraph) in graphs.Zip([40, 0]))
        {
            KernelRun run = new(graph) { LargestSmallGraph = largestSmallGraph };
            string expected = KernelRun.Fingerprint(run.Run(method));
            Assert.NotEmpty(run.Checkpoints);
            foreach ((int place, byte[]? checkpoint) in run.Checkpoints.Prepend(null).Index())
            {
                KernelRun again = run with { Workers = place % 8 == 0 ? 3 : 1, From = checkpoint, Checkpoints = [], Notes = [] };
                Assert.Equal(expected, KernelRun.Fingerprint(again.Run(method)));
                Assert.Equal(run.Notes, again.Notes);
            }
        }
    }

    [Theory, MemberData(nameof(Choices))]
    public void With_options_too_a_graph_without_edges_has_no_community_of_two(string choice)
    {
        foreach (int vertices in new[] { 0, 4 })
        {
            JobOutcome outcome = KernelRun.Usual(PlainGraph.Empty(vertices, weighted: false), WithOptions[choice]);
            int[][] found = KernelRun.Communities(outcome.Grouping);
            Assert.Equal(vertices, found.Length + outcome.Grouping.At(0).Unassigned.Length);
            Assert.All([outcome.Details.Cpm, outcome.Details.Codelength], value => Assert.Equal(0, value ?? 0));
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void Every_vertex_is_in_a_community_or_unassigned_and_communities_are_in_order(string name)
    {
        Random random = new(2);
        for (int trial = 0; trial < 20; trial++)
        {
            PlainGraph graph = PlainGraph.Random(random, random.Next(1, 70), weighted: trial % 2 == 0);
            JobOutcome outcome = new KernelRun(graph).Run(Create(name));
            foreach ((int level, LevelFigures figures) in outcome.Grouping.Figures.Index())
            {
                CommunityList list = outcome.Grouping.At(level);
                int[][] communities = KernelRun.Communities(outcome.Grouping, level);
                Assert.Equal(figures.Communities, communities.Length);
                Assert.Equal(graph.Vertices.Except(communities.SelectMany(members => members)), list.Unassigned);
                Assert.Equal(communities.OrderByDescending(members => members.Length).ThenBy(members => members[0]), communities);
                Assert.All(communities, members => Assert.Equal(members.Order(), members));
                Assert.All(graph.Vertices, vertex => Assert.Equal(
                    Enumerable.Range(0, list.Count).Where(id => communities[id].Contains(vertex)), list.CommunitiesOf(vertex)));
                if (communities.Sum(members => members.Length) == graph.Count && list.Unassigned.Length == 0)
                {
                    Assert.Equal(graph.Modularity(communities, outcome.Resolution), figures.Modularity(outcome.Resolution), 1e-12);
                }
            }
        }
    }

    [Theory, MemberData(nameof(Partitioning))]
    public void Small_graphs_with_a_plain_answer_get_it(string name)
    {
        Expect("a b, c d", "ab/cd", 0.5);
        Expect("a b, b c, a c, d e, e f, d f, c d, a a", "abc/def", 5.0 / 14);

        void Expect(string edges, string communities, double modularity)
        {
            PlainGraph graph = PlainGraph.Of(edges);
            Grouping found = KernelRun.Usual(graph, Create(name)).Grouping;
            Assert.Equal(communities, graph.Spell(KernelRun.Communities(found)));
            Assert.Equal(modularity, found.Figures[found.ChosenLevel].Modularity(1), 1e-12);
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_graph_that_edits_have_emptied_has_no_communities(string name) =>
        Assert.Empty(KernelRun.Communities(KernelRun.Usual(PlainGraph.Empty(0, weighted: false), Create(name)).Grouping));

    [Theory, MemberData(nameof(Methods))]
    public void Without_edges_all_are_singletons_and_modularity_is_undefined(string name)
    {
        foreach (PlainGraph graph in new[] { PlainGraph.Empty(2, weighted: false), PlainGraph.Of("p q 0") })
        {
            Grouping found = KernelRun.Usual(graph, Create(name)).Grouping;
            Assert.Equal([[0], [1]], KernelRun.Communities(found));
            Assert.True(double.IsNaN(found.Figures[found.ChosenLevel].Modularity(1)));
        }
    }
}
