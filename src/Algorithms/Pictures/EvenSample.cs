namespace Coterie.Algorithms.Pictures;

internal static class EvenSample
{
    /// <summary>All the items, or so many at even steps.</summary>
    public static int[] Of(ReadOnlySpan<int> items, int most)
    {
        int[] sample = new int[Math.Min(items.Length, most)];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = items[(int)((long)i * items.Length / sample.Length)];
        }

        return sample;
    }
}
