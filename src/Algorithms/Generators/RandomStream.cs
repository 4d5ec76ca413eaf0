namespace Coterie.Algorithms.Generators;

/// <summary>A stream of random numbers that depends only on its seed, and not on the version of the runtime.</summary>
internal sealed class RandomStream(long seed, long part = 0)
{
    private readonly long _seed = SplitMix.Derive(seed, part);
    private long _drawn;

    /// <summary>From 0 to just under 1.</summary>
    public double NextDouble() => (SplitMix.Hash(_seed, _drawn++) >> 11) * (1.0 / (1L << 53));

    public int Below(int bound) => Scale(_drawn++, bound);

    /// <summary>What <see cref="Below"/> would give so many draws later.</summary>
    public int PeekBelow(int bound, int draws) => Scale(_drawn + draws, bound);

    /// <summary>One of the two nearest whole numbers, such that the mean is the value.</summary>
    public int Round(double value) => (int)value + (NextDouble() < value - (int)value ? 1 : 0);

    public void Shuffle(Span<int> items)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = Below(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    public int[] Permutation(int count)
    {
        int[] items = [.. Enumerable.Range(0, count)];
        Shuffle(items);
        return items;
    }

    // All 64 bits take part: 32 would favour some of a billion outcomes by a quarter.
    private int Scale(long number, int bound) => (int)Math.BigMul(SplitMix.Hash(_seed, number), (ulong)bound, out _);
}
