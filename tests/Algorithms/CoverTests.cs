using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Overlapping;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Tests.Algorithms;

public class CoverTests
{
    [Fact]
    public void A_stored_cover_lists_its_groups_in_order_with_their_figures_and_those_of_each_vertex()
    {
        for (int trial = 0; trial < 200; trial++)
        {
            Random random = new(trial);
            int[] vertices = [.. Enumerable.Range(0, random.Next(1, 12))];
            Group[] groups = [.. Enumerable.Range(0, random.Next(8))
                .Select(_ => random.GetItems(vertices, random.Next(1, 6)).Distinct().Order().ToArray())
                .Select(members => new Group(
                    members,
                    trial % 3 == 0 ? [.. members.Select(_ => random.NextDouble())] : null,
                    trial % 3 == 1 ? random.NextDouble() : null))];
            Grouping stored = Store(Cover.Of(vertices.Length, groups));
            CommunityList list = stored.At(0);
            Group[] sorted = [.. groups.OrderBy(group => (-group.Members.Length, group.Members[0]))];

            Assert.Equal(new LevelFigures(groups.Length, double.NaN, double.NaN), Assert.Single(stored.Figures));
            Assert.Equal(sorted.Select(group => group.Members), KernelRun.Communities(stored));
            Assert.Equal(sorted.Select(group => group.Strengths ?? []), sorted.Select((_, id) => list.Strengths(id).ToArray()));
            Assert.Equal(sorted.Select(group => group.Probability), sorted.Select((_, id) => list.Probability(id)));
            Assert.Equal(vertices.Except(groups.SelectMany(group => group.Members)), list.Unassigned);
            Assert.All(
                vertices,
                v =>
                    Assert.Equal(
                        Enumerable.Range(0, sorted.Length).Where(id => sorted[id].Members.Contains(v)), list.CommunitiesOf(v)));
        }
    }

    [Fact]
    public void Only_a_cover_that_is_a_partition_has_a_modularity()
    {
        KernelRun run = new(PlainGraph.Of("a b, b c, a c, d e, e f, d f, c d")) { Workers = 2 };
        Assert.Equal(5.0 / 14, Modularity([0, 1, 2], [3, 4, 5]), 1e-12);
        Assert.Equal(double.NaN, Modularity([0, 1, 2], [2, 3, 4]));
        Assert.Equal(double.NaN, Modularity([0, 1, 2, 3], [2, 3, 4, 5]));

        double Modularity(params int[][] sets) =>
            Store(run.Run(job => Covers.Complete(job, [.. sets.Select(set => new Group(set))]))).Figures[0].Modularity(1);
    }

    private static Grouping Store(Cover cover)
    {
        Bundle bundle = new();
        cover.Save(bundle);
        return Grouping.Load(KernelRun.StoreAndRead(bundle));
    }
}
