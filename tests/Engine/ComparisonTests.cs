using Coterie.Engine.Comparing;

namespace Coterie.Tests.Engine;

/// <summary>A result is spelt as its communities with a letter for each member, and after a slash its unassigned vertices.</summary>
public class ComparisonTests
{
    [Theory]
    [InlineData("abc de", "de abc", "Identical 0 1 3, Identical 1 0 2")]
    [InlineData("abcd efg", "abc defg", "Matched 0 0 3, Matched 1 1 3")]
    [InlineData("abcde fg", "ab cde fg", "Split 0 1 3, Split 0 0 2, Identical 1 2 2")]
    [InlineData("ab cde fg", "abcde fg", "Merged 1 0 3, Merged 0 0 2, Identical 2 1 2")]
    [InlineData("ab cd", "ac bd", "Ended 0  0, Ended 1  0, Born  0 0, Born  1 0")]
    [InlineData("abcde", "a b/cde", "Ended 0  0, Born  0 0, Born  1 0")]
    [InlineData("abcdef g", "abcdg ef", "Split 0 0 4, Split 0 1 2, Merged 0 0 4, Merged 1 0 1")]
    [InlineData("abcde abc", "abc abcde", "Identical 0 1 5, Identical 1 0 3")]
    [InlineData("abcdef", "abc abc/def", "Ended 0  0, Born  0 0, Born  1 0")]
    [InlineData("xy abc", "abcz", "Identical 1 0 3")]
    public void Every_community_gets_its_relation(string first, string second, string expected) => Assert.Equal(
        expected,
        string.Join(", ", Compare(first, second).Pairs.Select(one => $"{one.Relation} {one.First?.Id} {one.Second?.Id} {one.Shared}")));

    [Fact]
    public void An_unassigned_vertex_is_scored_as_a_community_of_its_own_and_one_that_a_result_lacks_is_left_out()
    {
        ResultComparison comparison = Compare("abc de/fgx", "ab cdey f/gz");
        ResultComparison plain = Compare("abc de f g", "ab cde f g");

        Assert.Equal((7, plain.Nmi, plain.Ami, plain.Ari), (comparison.Vertices, comparison.Nmi, comparison.Ami, comparison.Ari));
        Assert.Equal(new ComparedResult(null, Communities: 2, Unassigned: 2, LeftOut: 1), comparison.First);
        Assert.Equal(new ComparedResult(null, Communities: 3, Unassigned: 1, LeftOut: 2), comparison.Second);
    }

    [Fact]
    public void Overlapping_communities_get_only_the_scores_that_suit_them()
    {
        ResultComparison comparison = Compare("abc cde", "cde abc");
        Assert.Equal((null, null, null, 1), (comparison.Nmi, comparison.Ami, comparison.Ari, comparison.F1));
        Assert.Equal(1, comparison.OverlappingNmi, 12);
    }

    [Fact]
    public void Swapping_the_results_swaps_splits_with_mergers_and_no_community_is_forgotten()
    {
        Random random = new(1);
        for (int trial = 0; trial < 300; trial++)
        {
            string one = Draw();
            string other = Draw();
            ResultComparison forth = Compare(one, other);
            RelationCounts back = Compare(other, one).Counts;

            Assert.Equal(back with { Split = back.Merged, Merged = back.Split, Ended = back.Born, Born = back.Ended }, forth.Counts);
            Assert.Equal(forth.First.Communities, forth.Pairs.Select(pair => pair.First?.Id).OfType<int>().Distinct().Count());
            Assert.Equal(forth.Second.Communities, forth.Pairs.Select(pair => pair.Second?.Id).OfType<int>().Distinct().Count());
        }

        string Draw() => string.Join(' ', "abcdefghij".GroupBy(_ => random.Next(5)).Select(members => string.Concat(members)));
    }

    private static ResultComparison Compare(string first, string second) =>
        LevelComparer.Compare(Parse(first), Parse(second), vertices: 26, limit: 100);

    private static ComparedLevel Parse(string text)
    {
        string[] parts = $"{text}/".Split('/');
        NumberedCommunity[] communities = [.. parts[0].Split(' ').Select((word, id) => new NumberedCommunity(id, null, Number(word)))];
        return new(null, communities, Number(parts[1]));

        static int[] Number(string letters) => [.. letters.Select(letter => letter - 'a')];
    }
}
