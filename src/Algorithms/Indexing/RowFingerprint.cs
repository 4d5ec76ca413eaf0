namespace Coterie.Algorithms.Indexing;

/// <summary>One byte that stands for a vertex's edges, in any order. An index stores it, so the formula must stay.</summary>
internal static class RowFingerprint
{
    private const ulong Odd = 0x9E3779B97F4A7C15;

    /// <param name="numbers">Gives each neighbour's permanent number. Null if that is what the row holds.</param>
    public static byte Of(ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights, int[]? numbers = null)
    {
        ulong sum = 0;
        for (int i = 0; i < neighbours.Length; i++)
        {
            // A row keeps its fingerprint when an edit elsewhere gives the graph weights.
            ulong weight = BitConverter.DoubleToUInt64Bits(weights.IsEmpty ? 1 : weights[i]);
            ulong mixed = (weight + (uint)(numbers?[neighbours[i]] ?? neighbours[i])) * Odd;
            sum += (mixed ^ (mixed >> 32)) * Odd;
        }

        return (byte)(sum >> 56);
    }
}
