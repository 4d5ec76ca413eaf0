using Coterie.Algorithms.Global.Levels;

namespace Coterie.Tests.Algorithms;

public class AggregationTests
{
    [Theory, InlineData(1, true), InlineData(7, true), InlineData(200, false)]
    public void The_links_between_groups_are_those_of_a_plain_count_in_a_matrix_or_without(int groups, bool suitsMatrix)
    {
        (PlainGraph graph, Random random) = (PlainGraph.Planted(500, 50, 5, 3, groups), new(groups));
        int[] groupOf = [.. graph.Vertices.Select(_ => random.Next(groups))];
        (LevelGraph fine, LevelGraph coarse) = new KernelRun(graph) { Threads = 3 }.Run(job =>
        {
            LevelGraph loaded = LevelGraph.Load(job);
            return (loaded, Aggregation.Once(job, loaded, groupOf, groups));
        });
        Assert.Equal(suitsMatrix, LinkMatrix.Suits(fine, groups, threads: 3));
        for (int group = 0; group < groups; group++)
        {
            IEnumerable<int> ends = graph.Vertices.Where(vertex => groupOf[vertex] == group).SelectMany(vertex => graph.Rows[vertex].Keys);
            Row row = coarse.Rows[group];
            Assert.Equal(ends.Count(), coarse.Strengths[group]);
            Assert.Equal(
                ends.CountBy(end => groupOf[end]).Where(links => links.Key != group).Select(links => (links.Key, (uint)links.Value)).Order(),
                row.Targets.ToArray().Zip(row.NarrowWeights.ToArray()).Order());
        }
    }
}
