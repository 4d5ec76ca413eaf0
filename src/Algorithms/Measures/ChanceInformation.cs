namespace Coterie.Algorithms.Measures;

/// <summary>
/// The mutual information that two partitions have on average when the vertices are shuffled and the sizes stay
/// (Vinh, Epps and Bailey, 2010). What two sets then share follows the hypergeometric distribution.
/// <para>Cost: sets of one size are taken together, so n vertices make fewer than 2n pairs of sizes.
/// Each pair sums only the overlaps that are likely enough to change a double.</para>
/// </summary>
internal static class ChanceInformation
{
    private const double Negligible = 1e-18;

    /// <summary>In nats.</summary>
    public static double Of(SetFamily one, SetFamily other)
    {
        KeyValuePair<int, int>[] otherSizes = [.. other.Sets.CountBy(set => set.Length)];
        double information = 0;
        foreach ((int size, int sets) in one.Sets.CountBy(set => set.Length))
        {
            foreach ((int otherSize, int otherSets) in otherSizes)
            {
                information += (double)sets * otherSets * OfPair(size, otherSize, one.Vertices);
            }
        }

        return information;
    }

    /// <summary>The mean of one cell's term of the mutual information, for sets of a and b among n vertices.</summary>
    private static double OfPair(double a, double b, double n)
    {
        // Each chance is kept as a multiple of the likeliest one, which needs no factorials.
        double likeliest = Math.Floor((a + 1) * (b + 1) / (n + 2));
        double chances = 1;
        double terms = Term(likeliest);

        double chance = 1;
        for (double shared = likeliest + 1; shared <= Math.Min(a, b) && chance > Negligible; shared++)
        {
            chance *= RatioToOneFewer(shared);
            chances += chance;
            terms += chance * Term(shared);
        }

        chance = 1;
        for (double shared = likeliest - 1; shared >= Math.Max(0, a + b - n) && chance > Negligible; shared--)
        {
            chance /= RatioToOneFewer(shared + 1);
            chances += chance;
            terms += chance * Term(shared);
        }

        return terms / chances;

        double Term(double shared) => shared == 0 ? 0 : shared / n * Math.Log(n * shared / (a * b));

        double RatioToOneFewer(double shared) => (a - shared + 1) * (b - shared + 1) / (shared * (n - a - b + shared));
    }
}
