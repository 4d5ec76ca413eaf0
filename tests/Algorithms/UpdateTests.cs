using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Contracts.Methods;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

public class UpdateTests
{
    private const string Earlier = KernelRun.EarlierJob;

    [Fact]
    public void An_update_loses_no_modularity_is_connected_and_is_the_same_on_any_team_and_from_any_checkpoint()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            Random random = new(seed);
            PlainGraph graph = PlainGraph.Random(random, random.Next(2, 90), weighted: seed % 2 == 0);
            UpdatableMethod[] methods = [new Louvain(), new Leiden { Resolution = 1.5 }, new AutoPartition()];
            UpdatableMethod method = methods[seed % 3];
            JobOutcome before = new KernelRun(graph).Run(seed % 5 == 0 ? new Louvain() : method);
            Rewire(graph, random, random.Next(12));
            KernelRun run = KernelRun.After(before, graph) with { LargestSmallGraph = seed % 4 == 0 ? 1 << 19 : 0 };
            method = method with { From = Earlier };
            JobOutcome after = run.Run(method);

            int[][] found = KernelRun.Communities(after.Grouping);
            Assert.Equal(graph.Vertices, found.SelectMany(members => members).Order());
            Assert.True(method is Louvain || found.All(graph.IsConnected));
            if (graph.Edges.Any() && method is ModularityMethod { Resolution: double resolution })
            {
                Assert.Equal(graph.Modularity(found, resolution), after.Grouping.Figures[^1].Modularity(resolution), 1e-9);
                double ofEarlier = graph.Modularity(KernelRun.Communities(before.Grouping), resolution);
                Assert.InRange(graph.Modularity(found, resolution), ofEarlier - 1e-9, 1);
            }

            foreach (byte[]? state in run.Checkpoints.OrderBy(_ => random.Next()).Take(2).Append(run.From))
            {
                Assert.Equal(KernelRun.Fingerprint(after),
                    KernelRun.Fingerprint((run with { From = state, Workers = 3, Threads = 2, Checkpoints = [] }).Run(method)));
            }
        }
    }

    [Fact]
    public void An_update_by_another_objective_reports_its_value_and_is_no_worse_than_its_start()
    {
        for (int seed = 0; seed < 24; seed++)
        {
            Random random = new(seed);
            PlainGraph graph = PlainGraph.Random(random, random.Next(20, 90), weighted: seed % 2 == 0);
            UpdatableMethod method = seed % 4 < 2 ? new Infomap() : new Leiden { Objective = "cpm", Resolution = 0.2 };
            JobOutcome before = new KernelRun(graph).Run(seed % 3 == 0 ? new Leiden() : method);
            Rewire(graph, random, random.Next(12));
            KernelRun run = KernelRun.After(before, graph) with { LargestSmallGraph = seed % 5 * 100 };
            JobOutcome after = run.Run(method with { From = Earlier });

            int[][] found = KernelRun.Communities(after.Grouping);
            Assert.Equal(QualityOf(found), after.Details.Cpm ?? -after.Details.Codelength!.Value, 1e-9);
            Assert.InRange(QualityOf(found), QualityOf(KernelRun.Communities(before.Grouping)) - 1e-9, double.MaxValue);
            Assert.All(found, members => Assert.True(graph.IsConnected(members)));
            foreach (byte[]? state in run.Checkpoints.TakeLast(2).Append(run.From))
            {
                KernelRun shared = run with { From = state, Workers = 2, Checkpoints = [] };
                Assert.Equal(KernelRun.Fingerprint(after), KernelRun.Fingerprint(shared.Run(method with { From = Earlier })));
            }

            double QualityOf(int[][] communities) =>
                method is Infomap ? -Definitions.Codelength(graph, communities) : Definitions.Potts(graph, communities, 0.2);
        }
    }

    [Theory, InlineData(0), InlineData(KernelRun.UsualLargestSmallGraph)]
    public void An_update_by_auto_starts_from_the_answer_and_counts_weights_as_that_did(int largestSmallGraph)
    {
        PlainGraph graph = ScaleGraphs.WithMisleadingWeights();
        JobOutcome before = new KernelRun(graph) { LargestSmallGraph = largestSmallGraph }.Run(new AutoPartition { Weights = "none" });
        KernelRun run = KernelRun.After(before, graph) with { LargestSmallGraph = largestSmallGraph };
        JobOutcome after = run.Run(new AutoPartition { From = Earlier });
        Assert.Equal(("none", 0), (after.Details.Weights, after.Details.Changes!.ChangedVertices));
        Assert.Equal(IdsOf(before), IdsOf(after));

        JobOutcome reweighted = run.Run(new AutoPartition { From = Earlier, Weights = "given" });
        Assert.Equal("given", reweighted.Details.Weights);
        Assert.NotEqual(IdsOf(before), IdsOf(reweighted));
    }

    [Theory]
    [InlineData("infomap")]
    [InlineData("louvain")]
    [InlineData("leiden")]
    [InlineData("auto")]
    public void After_many_small_changes_it_is_as_good_as_a_fresh_run_and_each_keeps_nearly_all_ids(string name)
    {
        PlainGraph graph = PlainGraph.Planted(6000, 40, 6, 2);
        Random random = new(1);
        UpdatableMethod method = (UpdatableMethod)MethodCatalog.Jobs.Get(name).Create();
        JobOutcome last = new KernelRun(graph).Run(method);
        for (int step = 0; step < 10; step++)
        {
            Rewire(graph, random, 40);
            JobOutcome next = KernelRun.After(last, graph).Run(method with { From = Earlier });
            Assert.InRange(next.Details.Changes!.ChangedVertices, 100, 160);
            Assert.InRange(IdsOf(last).Zip(IdsOf(next)).Count(ids => ids.First == ids.Second), 0.95 * graph.Count, graph.Count);
            last = next;
        }

        Grouping afresh = new KernelRun(graph).Run(method).Grouping;
        double fresh = afresh.Figures[afresh.ChosenLevel].Modularity(1);
        Assert.InRange(last.Grouping.Figures[^1].Modularity(1), fresh - 0.002, 1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1 << 19)]
    public void Groups_merge_when_edges_join_them_and_split_when_those_go(int largestSmallGraph)
    {
        PlainGraph apart = PlainGraph.Planted(200, 20, 12, 0);
        PlainGraph joined = PlainGraph.Planted(200, 20, 12, 0);
        apart.AddEdge(0, 20, 1);
        for (int i = 0; i < 400; i++)
        {
            joined.AddEdge(i / 20, 20 + (i % 20), 1);
        }

        JobOutcome merged = Update(new KernelRun(apart).Run(new Louvain()), joined);
        JobOutcome split = Update(merged, apart);
        Assert.True(merged.Details.Changes is { Born: [], Ended: [], Merged: [{ Id: 1, Into: 0 }], Split: [] });
        Assert.True(split.Details.Changes is { Born: [], Ended: [], Merged: [], Split: [{ Id: 10, From: 0 }] });
        Assert.Equal([0, 10, 2, 3, 4, 5, 6, 7, 8, 9], IdsOf(split).Distinct());

        JobOutcome Update(JobOutcome before, PlainGraph graph) =>
            (KernelRun.After(before, graph) with { LargestSmallGraph = largestSmallGraph }).Run(new Louvain { From = Earlier });
    }

    [Fact]
    public void Components_are_those_that_a_plain_search_finds()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            Random random = new(seed);
            PlainGraph graph = PlainGraph.Random(random, random.Next(1, 200));
            int[] labels = [.. graph.Vertices.Select(_ => random.Next(1 + (seed % 4)))];
            ILookup<int, int> members = graph.Vertices.ToLookup(vertex => labels[vertex]);
            KernelRun run = new(graph) { Workers = 1 + (seed % 3), Threads = 3 };
            Assert.Equal(
                graph.Vertices.Select(vertex => graph.Reach([vertex], [.. members[labels[vertex]]]).Min()),
                run.Run(job => Components.Find(job, LevelGraph.Load(job), labels)));
        }
    }

    private static int[] IdsOf(JobOutcome outcome)
    {
        CommunityList list = outcome.Grouping.At(outcome.Grouping.ChosenLevel);
        return [.. Enumerable.Range(0, KernelRun.Communities(outcome.Grouping).Sum(members => members.Length))
            .Select(v => list.IdOf(list.CommunitiesOf(v)[0]))];
    }

    /// <summary>Removes so many edges, and adds as many.</summary>
    private static void Rewire(PlainGraph graph, Random random, int edges)
    {
        foreach ((int source, int target, _) in graph.Edges.OrderBy(_ => random.Next()).Take(edges).ToList())
        {
            graph.Rows[source].Remove(target);
            graph.Rows[target].Remove(source);
            graph.AddEdge(random.Next(graph.Count), random.Next(graph.Count), 1);
        }
    }
}
