using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;

namespace Coterie.Tests.Algorithms;

public class AggregationTests
{
    [Theory, InlineData(1, true), InlineData(7, true), InlineData(200, false)]
    public void The_links_between_groups_are_those_of_a_plain_count_in_a_matrix_or_without(int groups, bool suitsMatrix)
    {
        PlainGraph graph = PlainGraph.Planted(500, 50, 5, 3, groups);
        Random random = new(groups);
        int[] groupOf = [.. graph.Vertices.Select(_ => random.Next(groups))];
        (LevelGraph fine, LevelGraph coarse) = new KernelRun(graph) { Threads = 3 }.Run(job =>
        {
            LevelGraph loaded = LevelGraph.Load(job);
            return (loaded, Aggregation.Once(job, loaded, groupOf, groups));
        });
        Assert.Equal(suitsMatrix, LinkMatrix.Suits(fine, groups, threads: 3));
        for (int group = 0; group < groups; group++)
        {
            IEnumerable<int> members = graph.Vertices.Where(vertex => groupOf[vertex] == group);
            IEnumerable<int> ends = members.SelectMany(vertex => graph.Rows[vertex].Keys);
            Row row = coarse.Rows[group];
            Assert.Equal(ends.Count(), coarse.Strengths[group]);
            Assert.Equal(
                ends.Select(end => groupOf[end]).Where(other => other != group).CountBy(other => other)
                    .Select(links => (links.Key, (uint)links.Value)).Order(),
                row.Targets.ToArray().Zip(row.NarrowWeights.ToArray()).Order());
        }
    }

    [Theory, InlineData(1, 0), InlineData(3, 0), InlineData(3, 1000)]
    public void Rows_that_repeat_neighbours_take_less_room_and_lead_to_the_same_moves(int workers, int largestSmallGraph)
    {
        PlainGraph graph = PlainGraph.Planted(6000, 30, 5, 3);
        foreach (int vertex in graph.Vertices.Skip(30).Where(vertex => vertex % 3 != 0 && !graph.Rows[0].ContainsKey(vertex)).ToList())
        {
            graph.AddEdge(0, vertex, 1);
        }

        // With a larger small graph, the coarse one is small, and is gathered at the leader.
        int perGroup = largestSmallGraph == 0 ? 3 : 300;
        int[] groupOf = [.. graph.Vertices.Select(vertex => vertex / perGroup)];
        (long Words, long Arcs, int[] Labels) plain = AggregateAndMove(repeats: false);
        (long Words, long Arcs, int[] Labels) compact = AggregateAndMove(repeats: true);
        Assert.InRange(compact.Words, 1, Math.Min(plain.Words, 2 * graph.Edges.Count()));
        Assert.Equal(plain.Arcs, compact.Arcs);
        Assert.Equal(plain.Labels, compact.Labels);

        (long, long, int[]) AggregateAndMove(bool repeats) =>
            new KernelRun(graph) { Workers = workers, LargestSmallGraph = largestSmallGraph }.Run(job =>
            {
                MoveScratch scratch = new(job.Threads.Count);
                Aggregation aggregation = new(job, scratch) { MayRepeatNeighbours = repeats };
                LevelGraph coarse = aggregation.Run(LevelGraph.Load(job), groupOf, graph.Count / perGroup);
                IEnumerable<int> own = Enumerable.Range(coarse.Rows.First, coarse.Rows.End - coarse.Rows.First);
                long words = job.Team.Sum(own.Sum(vertex => coarse.Rows[vertex].Words.Length));
                return (words, coarse.Arcs, new LocalMoving<Modularity>(job, new(1), scratch).Run(coarse, null, null, seed: 1));
            });
    }

    [Theory, InlineData(1), InlineData(3)]
    public void A_size_is_the_number_of_original_vertices_on_every_level(int workers)
    {
        long[][] sizes = new KernelRun(PlainGraph.Of("a b, b c, c d, d e, e f")) { Workers = workers }.Run(job =>
        {
            LevelGraph first = LevelGraph.Load(job);
            LevelGraph second = Aggregation.Once(job, first, [0, 0, 0, 1, 2, 2], groups: 3);
            LevelGraph third = Aggregation.Once(job, second, [0, 1, 0], groups: 2);
            return new[] { first.Sizes, second.Sizes, third.Sizes };
        });
        Assert.Equal([[1, 1, 1, 1, 1, 1], [3, 1, 2], [5, 1]], sizes);
    }
}
