using Coterie.Algorithms.Global.Results;

namespace Coterie.Tests.Algorithms;

public class GreedyModularityTests
{
    [Fact]
    public void The_karate_club_has_its_known_three_communities_whatever_decides_ties() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        Grouping found = KernelRun.Usual(
            PlainGraph.Load(Files.Sample("karate.txt")), new GreedyModularity { RandomSeed = seed }).Grouping;
        Assert.Equal(3, found.Figures[found.ChosenLevel].Communities);
        Assert.Equal(0.3806706, found.Figures[found.ChosenLevel].Modularity(1), 1e-7);
    });

    [Fact]
    public void Each_merge_is_the_best_of_all_linked_pairs()
    {
        Random random = new(5);
        for (int trial = 0; trial < 60; trial++)
        {
            PlainGraph graph = PlainGraph.Random(random, random.Next(2, 150), weighted: trial % 2 == 0);

            // Hubs make large tournaments, and links that change their owners.
            for (int spoke = 0; spoke < trial % 3 * graph.Count; spoke++)
            {
                graph.AddEdge(random.Next(2), random.Next(graph.Count), random.Next(1, 40) / 8.0);
            }

            Dendrogram found = (Dendrogram)new KernelRun(graph).Run(new GreedyModularity { RandomSeed = trial }).Grouping;
            for (int level = 0; level < found.Joins.Count; level++)
            {
                Assert.Equal(
                    Gains(graph, found.LabelsAt(level)).Max(),
                    found.Figures[level + 1].Modularity(1) - found.Figures[level].Modularity(1),
                    1e-12);
            }

            Assert.Empty(Gains(graph, found.LabelsAt(found.Joins.Count)));
        }
    }

    /// <summary>What modularity would gain by merging each pair of linked communities.</summary>
    internal static IEnumerable<double> Gains(PlainGraph graph, int[] labels)
    {
        Dictionary<int, double> volumes =
            graph.Vertices.AggregateBy(vertex => labels[vertex], 0.0, (sum, vertex) => sum + graph.Strength(vertex))
                .ToDictionary();
        double whole = volumes.Values.Sum();
        return from edge in graph.Edges
               let pair = (Low: Math.Min(
                   labels[edge.Source], labels[edge.Target]), High: Math.Max(labels[edge.Source], labels[edge.Target]))
               where pair.Low != pair.High
               group graph.Weight(edge.Source, edge.Target) by pair into link
               select 2 * (link.Sum() - (volumes[link.Key.Low] * volumes[link.Key.High] / whole)) / whole;
    }
}
