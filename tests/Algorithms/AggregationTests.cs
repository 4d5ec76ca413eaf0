using Coterie.Algorithms.Global.Levels;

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
