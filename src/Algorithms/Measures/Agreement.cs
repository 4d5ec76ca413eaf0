namespace Coterie.Algorithms.Measures;

public readonly record struct MatchScore(double F1, double Precision, double Recall);

/// <summary>How well found communities agree with known groups.</summary>
public static class Agreement
{
    private const double RoundingOfInformation = 1e-9;

    /// <summary>The best match of a search's members with a group of its seeds. Null if no seed has a group.</summary>
    public static MatchScore? OfSearch(int[] seeds, int[] members, SetFamily truth)
    {
        // Of a set of seeds, the groups that hold most of them count.
        KeyValuePair<int, int>[] groups = [.. truth.Overlaps(seeds.Distinct())];
        Dictionary<int, int> shared = truth.Overlaps(members);
        int most = groups.Length == 0 ? 0 : groups.Max(group => group.Value);
        if (most == 0)
        {
            return null;
        }

        return groups
            .Where(group => group.Value == most)
            .Select(group => Compare(shared.GetValueOrDefault(group.Key), members.Length, truth.Sets[group.Key].Length))
            .MaxBy(match => match.F1);
    }

    /// <summary>The mean F1 of each set's best match, taken in both directions and averaged (Yang and Leskovec, 2013).</summary>
    public static double F1(SetFamily found, SetFamily truth) => (MeanBestMatch(found, truth) + MeanBestMatch(truth, found)) / 2;

    /// <summary>
    /// Mutual information over the mean of the two entropies (Danon and others, 2005), for partitions of the same
    /// vertices.
    /// </summary>
    public static double NormalisedMutualInformation(SetFamily found, SetFamily truth)
    {
        (double information, double meanEntropy) = MutualInformation(found, truth);
        return meanEntropy == 0 ? 1 : Math.Clamp(information / meanEntropy, 0, 1);
    }

    /// <summary>
    /// As <see cref="NormalisedMutualInformation"/>, with what chance would give taken from both its terms
    /// (Vinh, Epps and Bailey, 2010). So many small communities do not score well just by being many.
    /// </summary>
    public static double AdjustedMutualInformation(SetFamily found, SetFamily truth)
    {
        // Equal partitions may leave nothing above chance to divide by, as when every vertex is alone in both.
        if (found.Sets.Count == truth.Sets.Count && ContingencyCounts(found, truth).Count() == found.Sets.Count)
        {
            return 1;
        }

        (double information, double meanEntropy) = MutualInformation(found, truth);
        double chance = ChanceInformation.Of(found, truth);
        double aboveChance = information - chance;
        return Math.Abs(aboveChance) < RoundingOfInformation ? 0 : aboveChance / (meanEntropy - chance);
    }

    /// <summary>The Rand index, adjusted for chance (Hubert and Arabie, 1985), for partitions of the same vertices.</summary>
    public static double AdjustedRandIndex(SetFamily found, SetFamily truth)
    {
        double inFound = Pairs(found.Sets.Select(set => set.Length));
        double inTruth = Pairs(truth.Sets.Select(set => set.Length));
        double inBoth = Pairs(ContingencyCounts(found, truth));
        double expected = inFound * inTruth / Pairs([found.Sets.Sum(set => set.Length)]);
        return inFound == inBoth && inTruth == inBoth ? 1 : (inBoth - expected) / (((inFound + inTruth) / 2) - expected);

        static double Pairs(IEnumerable<int> sizes) => sizes.Sum(size => size * (size - 1.0) / 2);
    }

    /// <summary>
    /// Mutual information for covers, over the larger entropy (McDaid, Greene and Hurley, 2011). Each set is a binary
    /// variable over the vertices. It is matched with the set on the other side that shares most information with it,
    /// unless that one is more like its complement.
    /// </summary>
    public static double OverlappingMutualInformation(SetFamily found, SetFamily truth, int vertices)
    {
        double larger = Math.Max(found.Sets.Sum(Entropy), truth.Sets.Sum(Entropy));
        if (larger == 0)
        {
            return found.Sets.Count == truth.Sets.Count ? 1 : 0;
        }

        return Math.Clamp((SharedInformation(found, truth) + SharedInformation(truth, found)) / 2 / larger, 0, 1);

        double Term(int count) => count == 0 ? 0 : count * Math.Log((double)vertices / count);

        double Entropy(int[] set) => Term(set.Length) + Term(vertices - set.Length);

        double SharedInformation(SetFamily from, SetFamily to)
        {
            // Disjoint sets can match only if they hold half the vertices between them, so one of the two must be large.
            int[] all = [.. Enumerable.Range(0, to.Sets.Count)];
            int[] large = [.. all.Where(other => 4L * to.Sets[other].Length >= vertices)];
            return from.Sets.Zip(from.OverlapsWith(to), MostInformation).Sum();

            double MostInformation(int[] set, Overlap[] overlaps) => overlaps
                .UnionBy((4L * set.Length >= vertices ? all : large).Select(other => new Overlap(other, 0)), overlap => overlap.Set)
                .Select(overlap => Information(set, to.Sets[overlap.Set], overlap.Shared))
                .DefaultIfEmpty()
                .Max();
        }

        double Information(int[] one, int[] other, int both)
        {
            double alike = Term(both) + Term(vertices - one.Length - other.Length + both);
            double unlike = Term(one.Length - both) + Term(other.Length - both);
            return alike >= unlike ? Entropy(one) + Entropy(other) - alike - unlike : 0;
        }
    }

    private static (double Information, double MeanEntropy) MutualInformation(SetFamily found, SetFamily truth)
    {
        double total = found.Vertices;
        double entropies = Entropy(found.Sets.Select(set => set.Length)) + Entropy(truth.Sets.Select(set => set.Length));
        return (entropies - Entropy(ContingencyCounts(found, truth)), entropies / 2);

        double Entropy(IEnumerable<int> sizes) => sizes.Sum(size => size / total * Math.Log(total / size));
    }

    private static MatchScore Compare(int shared, int found, int known) =>
        new(2.0 * shared / (found + known), (double)shared / Math.Max(1, found), (double)shared / known);

    private static IEnumerable<int> ContingencyCounts(SetFamily found, SetFamily truth) =>
        found.OverlapsWith(truth).SelectMany(overlaps => overlaps, (_, overlap) => overlap.Shared);

    private static double MeanBestMatch(SetFamily from, SetFamily to) =>
        from.Sets.Zip(from.OverlapsWith(to), (set, overlaps) => BestMatch(set, overlaps, to)).DefaultIfEmpty().Average();

    private static double BestMatch(int[] set, Overlap[] overlaps, SetFamily among) => overlaps
        .Select(overlap => Compare(overlap.Shared, set.Length, among.Sets[overlap.Set].Length).F1)
        .DefaultIfEmpty()
        .Max();
}
