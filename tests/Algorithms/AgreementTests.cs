using Coterie.Algorithms.Measures;

namespace Coterie.Tests.Algorithms;

public class AgreementTests
{
    [Fact]
    public void Nmi_and_ari_agree_with_their_definitions_on_random_partitions()
    {
        for (int trial = 0; trial < 100; trial++)
        {
            Random random = new(trial);
            int[] vertices = [.. Enumerable.Range(0, 30)];
            int[] first = random.GetItems([0, 1, 2, 3], 30);
            int[] second = [.. first.Select(label => random.Next(3) == 0 ? random.Next(6) : label)];
            SetFamily found = new(vertices.GroupBy(v => first[v]));
            SetFamily truth = new(vertices.GroupBy(v => second[v]));

            double information = vertices.Average(v => Math.Log(
                Share(u => first[u] == first[v] && second[u] == second[v])
                / Share(u => first[u] == first[v])
                / Share(u => second[u] == second[v])));
            double entropies =
                -vertices.Average(v => Math.Log(Share(u => first[u] == first[v]) * Share(u => second[u] == second[v])));
            Assert.Equal(2 * information / entropies, Agreement.NormalisedMutualInformation(found, truth), 9);

            double[] pairs = new double[4];
            foreach ((int u, int v) in vertices.SelectMany(u => vertices[..u], (u, v) => (u, v)))
            {
                pairs[(first[u] == first[v] ? 0 : 2) + (second[u] == second[v] ? 0 : 1)]++;
            }

            double a = pairs[0];
            double b = pairs[1];
            double c = pairs[2];
            double d = pairs[3];
            Assert.Equal(
                2 * ((a * d) - (b * c)) / (((a + b) * (b + d)) + ((a + c) * (c + d))),
                Agreement.AdjustedRandIndex(found, truth),
                9);

            double Share(Func<int, bool> holds) => vertices.Count(holds) / 30.0;
        }
    }

    /// <summary>The values are those of scikit-learn 1.2.1. Each letter is the community of one vertex.</summary>
    [Theory]
    [InlineData("aaabbbccc", "aabbbcccc", 0.40867050972172175)]
    [InlineData("aabb", "abab", -0.5)]
    [InlineData("aaaaaaab", "aaaaaabb", 0.31697396884873863)]
    [InlineData("aaaaabbbbbccccdddeef", "aaabbbbbccccccddeeaf", 0.4816274365749597)]
    [InlineData("abcdef", "aabbcc", 0)]
    [InlineData("aaaa", "aabb", 0)]
    [InlineData("aaaa", "bbbb", 1)]
    public void Ami_is_that_of_scikit_learn(string first, string second, double expected) => Assert.Equal(
        expected, Agreement.AdjustedMutualInformation(GroupBy(first.Length, v => first[v]), GroupBy(second.Length, v => second[v])), 1e-12);

    [Fact]
    public void Ami_is_that_of_scikit_learn_where_unlikely_overlaps_are_left_out()
    {
        SetFamily growing = GroupBy(20_000, v => (int)Math.Sqrt(v));
        SetFamily mixed = GroupBy(20_000, v => v % 3 == 0 ? v % 7 : v / 2500);
        Assert.Equal(0.2648783080478027, Agreement.AdjustedMutualInformation(growing, mixed), 1e-10);
    }

    [Fact]
    public void Ami_is_one_where_every_vertex_is_alone_on_both_sides() =>
        Assert.Equal(1, Agreement.AdjustedMutualInformation(GroupBy(5, v => v), GroupBy(5, v => v)));

    [Fact]
    public void Overlapping_nmi_agrees_with_its_definition_over_all_pairs_of_sets()
    {
        for (int trial = 0; trial < 300; trial++)
        {
            Random random = new(trial);
            SetFamily found = Draw();
            SetFamily truth = Draw();
            double larger = Math.Max(found.Sets.Sum(set => Joint(set, set).Sum()), truth.Sets.Sum(set => Joint(set, set).Sum()));
            Assert.Equal(
                (SharedInformation(found, truth) + SharedInformation(truth, found)) / 2 / larger,
                Agreement.OverlappingMutualInformation(found, truth, 60),
                9);
            Assert.Equal(1, Agreement.OverlappingMutualInformation(found, found, 60), 9);

            SetFamily Draw() =>
                new(Enumerable.Range(0, 3).Select(_ => Enumerable.Range(random.Next(10), random.GetItems([1, 2, 12, 45], 1)[0])));
        }

        static double[] Joint(int[] one, int[] other) => [.. Enumerable.Range(0, 4)
            .Select(cell =>
                Enumerable.Range(0, 60).Count(v => (one.Contains(v) ? 2 : 0) + (other.Contains(v) ? 1 : 0) == cell) / 60.0)
            .Select(share => share == 0 ? 0 : -share * Math.Log(share))];

        static double Information(int[] one, int[] other)
        {
            double[] joint = Joint(one, other);
            bool isAlike = joint[0] + joint[3] >= joint[1] + joint[2];
            return isAlike ? Joint(one, one).Sum() + Joint(other, other).Sum() - joint.Sum() : 0;
        }

        static double SharedInformation(SetFamily from, SetFamily to) =>
            from.Sets.Sum(one => to.Sets.Max(other => Information(one, other)));
    }

    [Fact]
    public void F1_takes_the_best_group_of_the_seed_and_both_directions_for_covers()
    {
        SetFamily truth = new([[1, 2, 3, 4], [1, 5], [6, 7, 8]]);
        Assert.Equal(new MatchScore(0.8, 2.0 / 3, 1), Agreement.OfSearch([1], [1, 5, 6], truth));
        Assert.Equal(0, Agreement.OfSearch([6], [], truth)!.Value.F1);
        Assert.Null(Agreement.OfSearch([9], [9, 1], truth));
        Assert.Equal((1 + ((1 + (1.0 / 3)) / 3)) / 2, Agreement.F1(new([[1, 2, 3, 4]]), truth), 9);
    }

    private static SetFamily GroupBy(int vertices, Func<int, int> label) => new(Enumerable.Range(0, vertices).GroupBy(label));
}
