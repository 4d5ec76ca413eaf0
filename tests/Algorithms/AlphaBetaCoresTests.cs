using Coterie.Algorithms.Generators;
using Coterie.Algorithms.Local;
using Coterie.Algorithms.Overlapping;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

public class AlphaBetaCoresTests
{
    [Fact]
    public async Task A_run_from_any_set_ends_with_the_gap_or_with_nothing()
    {
        AlphaBetaSearch search = new();
        int settled = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = PlainGraph.Random(random, random.Next(2, 50));
            int gap = 1 + (trial % 2);
            int[] start = [.. random.GetItems([.. graph.Vertices], random.Next(2, 12)).Distinct().Order()];
            if (await search.RunFromAsync(
                start, new(new StrictView(graph), [], int.MaxValue, trial, new(long.MaxValue)), gap) is [_, ..] members)
            {
                (int alpha, int beta) = graph.AlphaBeta(members);
                Assert.True(beta - alpha >= gap && members.Length >= start.Length);
                settled++;
            }
        }

        Assert.InRange(settled, 150, 300);
    }

    [Fact]
    public void Cores_are_the_intersections_of_the_groups_that_all_pairs_would_link()
    {
        for (int trial = 0; trial < 200; trial++)
        {
            Random random = new(trial);
            int[][] sets = [.. Enumerable.Range(0, 12)
                .Select(_ => Enumerable.Range(random.Next(14), 6).Where(_ => random.Next(8) > 0).Append(20).ToArray())];
            PlainGraph links = PlainGraph.Empty(sets.Length, weighted: false);
            foreach ((int one, int other) in links.Vertices.SelectMany(_ => links.Vertices, (one, other) => (one, other)))
            {
                links.AddEdge(
                    one,
                    other,
                    (decimal)sets[one].Intersect(sets[other]).Count() / sets[one].Union(sets[other]).Count() > 0.6m ? 1 : 0);
            }

            IEnumerable<string> expected = links.Vertices.Select(set => links.Reach([set], [.. links.Vertices]))
                .Where(group => group.Count > 1)
                .Select(group =>
                    string.Join(' ', Enumerable.Range(0, 21).Where(vertex => group.All(set => sets[set].Contains(vertex)))));
            Assert.Equal(
                expected.Distinct().Order(),
                new SimilarSets(sets, 21, default).Cores().Select(core => string.Join(' ', core)).Order());
        }
    }

    [Fact]
    public void Football_has_cores_within_its_conferences()
    {
        PlainGraph graph = PlainGraph.Public("football.gml");
        Dictionary<int, string> conference =
            Files.SharedTable("data/graphs/football.truth.tsv").ToDictionary(row => graph[row[0]], row => row[1]);
        int[][] cores = KernelRun.Communities(KernelRun.Usual(graph, new AlphaBetaCores()).Grouping);
        Assert.InRange(
            cores.Count(core => 10 * core.CountBy(team => conference[team]).Max(count => count.Value) >= 9 * core.Length), 8, 15);
    }

    [Fact]
    public void A_random_regular_graph_has_communities_but_next_to_no_cores()
    {
        JobOutcome outcome = KernelRun.Usual(
            AffiliationTests.Plain(RegularModel.Generate(300, 10, seed: 1)), new AlphaBetaCores { Size = 30 });
        Assert.InRange(outcome.Details.DistinctSets!.Value, 150, 200);
        Assert.InRange(KernelRun.Communities(outcome.Grouping).Length, 0, 1);
    }
}
