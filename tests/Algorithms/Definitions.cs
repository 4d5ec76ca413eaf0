using Coterie.Algorithms.Global.Results;

namespace Coterie.Tests.Algorithms;

/// <summary>Objectives and guarantees as their papers state them, on a plain graph.</summary>
internal static class Definitions
{
    /// <summary>The weight of the edges that leave a set.</summary>
    public static double Exit(PlainGraph graph, int[] members) =>
        members.Sum(member => graph.Rows[member].Keys.Except(members).Sum(other => graph.Weight(member, other)));

    /// <summary>The constant Potts model: the weight inside communities, less the resolution for each pair in one.</summary>
    public static double Potts(PlainGraph graph, int[][] communities, double resolution) => communities.Sum(members =>
        (members.Sum(graph.Strength) - Exit(graph, members) - (resolution * members.Length * (members.Length - 1))) / 2);

    /// <summary>The two-level map equation in bits: each codebook's entropy, times the share of steps that use it.</summary>
    public static double Codelength(PlainGraph graph, int[][] communities)
    {
        double[] exits = Array.ConvertAll(communities, members => Exit(graph, members));
        double inModules = communities.Zip(exits, (members, exit) => Bits([exit, .. members.Select(graph.Strength)])).Sum();
        return (Bits(exits) + inModules) / graph.Vertices.Sum(graph.Strength);

        static double Bits(double[] uses)
        {
            double all = uses.Sum();
            return uses.Where(use => use > 0).Sum(use => use * Math.Log2(all / use));
        }
    }

    /// <summary>Each level joins whole communities of the one before, and at least two. Every community is connected.</summary>
    public static void AssertHierarchy(PlainGraph graph, Grouping levels)
    {
        int[][]? finer = null;
        for (int level = 0; level < levels.Figures.Count; level++)
        {
            CommunityList list = levels.At(level);
            int[][] communities = KernelRun.Communities(levels, level);
            Assert.All(communities, members => Assert.True(graph.IsConnected(members), $"A community of level {level} is in pieces."));
            Assert.All(finer ?? [], members => Assert.Single(members.SelectMany(list.CommunitiesOf).Distinct()));
            Assert.True(finer is null || communities.Length < finer.Length, $"Level {level} repeats the one before.");
            Assert.Equal(levels.At(0).Unassigned, list.Unassigned);
            finer = communities;
        }
    }

    /// <summary>Barber's modularity, pair by pair: (1/m) Σ (A − γ k d / m) over the pairs of one community on different sides.</summary>
    public static double Barber(PlainGraph graph, IEnumerable<int[]> communities, double resolution = 1)
    {
        double[] strengths = [.. graph.Vertices.Select(graph.Strength)];
        double all = strengths.Sum() / 2;
        IEnumerable<double> terms =
            from members in communities
            from first in members.Where(member => member < graph.FirstSideSize)
            from second in members.Where(member => member >= graph.FirstSideSize)
            let weight = graph.Rows[first].ContainsKey(second) ? graph.Weight(first, second) : 0
            select weight - (resolution * strengths[first] * strengths[second] / all);
        return terms.Sum() / all;
    }
}
