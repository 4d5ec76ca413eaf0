using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Consensus;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Measures;
using Coterie.Algorithms.Teamwork;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

public sealed class ConsensusTests : IDisposable
{
    private readonly WorkerThreads _threads = new(2, null, CancellationToken.None);

    [Fact]
    public void Confidence_stability_and_agreement_are_as_they_are_defined()
    {
        Random random = new(1);
        for (int trial = 0; trial < 30; trial++)
        {
            int vertices = random.Next(12, 40);
            int[] labels = RandomLabels(random, vertices, random.Next(2, 12));
            int[][] runs = [.. Enumerable.Range(0, 4).Select(_ => RandomLabels(random, vertices, random.Next(2, vertices)))];
            int[][][] clusters = Array.ConvertAll(runs, Groups);
            Certainty found = RunOverlaps.CertaintyOf(_threads, labels, runs);

            foreach ((int label, int[] members) in Groups(labels).Index())
            {
                double stability = clusters.Average(run =>
                    run.Max(cluster => (double)cluster.Intersect(members).Count() / cluster.Union(members).Count()));
                Assert.Equal(stability, found.Stabilities[label], 1e-6);
                Assert.All(members, member =>
                    Assert.Equal(runs.Average(run => Confidence(member, members, run)), found.Confidences[member], 1e-6));
            }

            Assert.Equal(clusters.Average(run => Agreement.AdjustedRandIndex(new(run), new(Groups(labels)))), found.Agreement, 1e-9);
        }

        static double Confidence(int member, int[] members, int[] run) => members.Length > 1
            ? members.Where(other => other != member).Average(other => run[other] == run[member] ? 1 : 0)
            : Convert.ToInt32(run.Count(run[member]) == 1);
    }

    [Theory, InlineData(1), InlineData(3)]
    public void A_members_support_is_its_links_to_its_community_over_twice_those_to_the_strongest_rival(int workers)
    {
        Random random = new(3);
        PlainGraph graph = ScaleGraphs.Reweighted(PlainGraph.Planted(90, 30, 4, 2), _ => random.Next(1, 5));
        int[] labels = [.. graph.Vertices.Select(vertex => vertex / 30)];
        float[] found = new KernelRun(graph) { Workers = workers }.Run(job => LinkSupport.Measure(job, LevelGraph.Load(job), labels));
        Assert.All(graph.Vertices, vertex =>
        {
            double rival = labels.Distinct().Where(label => label != labels[vertex]).Max(label => Links(vertex, label));
            Assert.Equal(Math.Min(1, Links(vertex, labels[vertex]) / (2 * rival)), found[vertex], 1e-6);
        });

        double Links(int vertex, int label) => graph.Rows[vertex].Where(arc => labels[arc.Key] == label).Sum(arc => arc.Value);
    }

    [Fact]
    public void The_majority_undoes_what_each_run_has_misplaced_split_or_merged()
    {
        Random random = new(2);
        int[] truth = [.. Enumerable.Range(0, 200).Select(vertex => vertex / 20)];
        int[][] runs = [.. Enumerable.Range(0, 9).Select(Spoil)];
        Assert.Equal(Groups(truth), Groups(new MajorityPartition(_threads, runs, maxSize: null).Find()));

        int[] Spoil(int run)
        {
            int[] labels = [.. truth];
            labels.AsSpan().Replace(run, run + 1);
            labels.AsSpan((run + 5) % 10 * 20, 10).Fill(10);
            Array.ForEach(random.GetItems<int>([.. Enumerable.Range(0, truth.Length)], 12), vertex => labels[vertex] = random.Next(10));
            Labels.Renumber(labels);
            return labels;
        }
    }

    [Theory, InlineData("auto"), InlineData("leiden"), InlineData("louvain")]
    public void Only_the_vertex_halfway_between_two_cliques_is_in_doubt(string name)
    {
        const int Between = 24;
        PlainGraph graph = ScaleGraphs.RingOfCliques(cliques: 3, size: 8);
        graph.AddVertex(Between);
        graph.AddEdge(Between, 3, 1);
        graph.AddEdge(Between, 11, 1);
        JobOutcome outcome = new KernelRun(graph).Run((UpdatableMethod)JobInvariantTests.Create(name) with { Runs = 20 });

        CommunityList list = outcome.Grouping.At(outcome.Grouping.ChosenLevel);
        Assert.Equal([9, 8, 8], KernelRun.Communities(outcome.Grouping).Select(members => members.Length));
        Assert.InRange(list.Confidences(0)[^1], 0.5, 0.85);
        Assert.All(list.Confidences(0)[..^1].ToArray(), confidence => Assert.InRange(confidence, 0.9, 1));
        Assert.All(list.Confidences(2).ToArray(), confidence => Assert.Equal(1, confidence));
        Assert.InRange(list.Stability(0)!.Value, 0.9, 0.99);
        Assert.Equal(1, list.Stability(2));
        Assert.InRange(outcome.Details.Agreement!.Value, 0.9, 0.99);
    }

    [Fact]
    public void On_a_noisy_graph_two_consensuses_agree_better_than_two_runs_and_doubt_the_misplaced()
    {
        KernelRun run = new(PlainGraph.Planted(1200, 100, 3, 4));
        Grouping[] single = Array.ConvertAll([1, 2], seed => run.Run(new Leiden { RandomSeed = seed }).Grouping);
        Grouping[] agreed = Array.ConvertAll([1, 2], seed => run.Run(new Leiden { RandomSeed = seed, Runs = 10 }).Grouping);
        Assert.InRange(Between(agreed), Between(single) + 0.02, 1);

        CommunityList list = agreed[0].At(0);
        int[] homes = [.. run.Graph.Vertices.Chunk(100).Select(group => group.CountBy(PlaceOf).MaxBy(count => count.Value).Key)];
        int[] byConfidence = [.. run.Graph.Vertices.OrderBy(ConfidenceOf)];
        Assert.InRange(ShareMisplaced(byConfidence[..120]), 3 * ShareMisplaced(byConfidence[120..]), 1);

        int PlaceOf(int vertex) => list.CommunitiesOf(vertex)[0];

        double ConfidenceOf(int vertex) => list.Confidences(PlaceOf(vertex))[list[PlaceOf(vertex)].IndexOf(vertex)];

        double ShareMisplaced(int[] vertices) => vertices.Average(vertex => PlaceOf(vertex) == homes[vertex / 100] ? 0 : 1);

        static double Between(Grouping[] two) =>
            Agreement.AdjustedRandIndex(new(KernelRun.Communities(two[0])), new(KernelRun.Communities(two[1])));
    }

    public void Dispose() => _threads.Dispose();

    private static int[] RandomLabels(Random random, int vertices, int count)
    {
        int[] labels = [.. Enumerable.Range(0, vertices).Select(_ => random.Next(count))];
        Labels.Renumber(labels);
        return labels;
    }

    /// <summary>In the order of their first vertices.</summary>
    private static int[][] Groups(int[] labels) =>
        [.. Enumerable.Range(0, labels.Length).GroupBy(vertex => labels[vertex]).Select(members => members.ToArray())];
}
