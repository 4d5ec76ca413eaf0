using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Methods;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

public class UpdateTests
{
    private const string Earlier = "0123456789abcdef";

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
            KernelRun run = From(before, graph) with { LargestSmallGraph = seed % 4 == 0 ? 1 << 19 : 0 };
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

    [Theory]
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
            JobOutcome next = From(last, graph).Run(method with { From = Earlier });
            Assert.InRange(next.Details.Changes!.ChangedVertices, 100, 160);
            Assert.InRange(IdsOf(last).Zip(IdsOf(next)).Count(ids => ids.First == ids.Second), 0.95 * graph.Count, graph.Count);
            last = next;
        }

        double fresh = new KernelRun(graph).Run(method).Grouping.Figures[^1].Modularity(1);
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
            (From(before, graph) with { LargestSmallGraph = largestSmallGraph }).Run(new Louvain { From = Earlier });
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

    private static KernelRun From(JobOutcome before, PlainGraph graph)
    {
        Grouping grouping = before.Grouping;
        int level = grouping.ChosenLevel;
        Bundle state = EarlierResult.ToState(grouping, level, grouping.At(level), before.Details.Resolution!.Value, graph.Count, null);
        MemoryStream bytes = new();
        state.Write(bytes);
        return new(graph) { From = bytes.ToArray() };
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
