namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// Where edges fall by chance. A random edge joins two ends of edges: any two, or in a graph with sides one on each (Barber, 2007).
/// </summary>
internal static class NullModel
{
    /// <summary>Over the square of the graph's volume, this is the share of all weight that falls inside the sets.</summary>
    /// <param name="strengths">Those of the sets.</param>
    /// <param name="onFirstSide">The part of each that is on the first side. Null without sides.</param>
    public static double PairsInside(long[] strengths, long[]? onFirstSide)
    {
        double pairs = 0;
        for (int set = 0; set < strengths.Length; set++)
        {
            pairs += PairsInside(strengths, onFirstSide, set);
        }

        return pairs;
    }

    /// <summary>The same for one of the sets. With sides only half of all pairs are possible, so each counts twice.</summary>
    public static double PairsInside(long[] strengths, long[]? onFirstSide, int set) =>
        onFirstSide is null ? (double)strengths[set] * strengths[set] : 4.0 * onFirstSide[set] * (strengths[set] - onFirstSide[set]);

    /// <summary>The values of the vertices of the first side, and 0 for the others. Null without sides.</summary>
    public static long[]? OnFirstSide(long[] values, int? firstSideSize)
    {
        if (firstSideSize is not { } size)
        {
            return null;
        }

        long[] kept = new long[values.Length];
        Array.Copy(values, kept, size);
        return kept;
    }
}
