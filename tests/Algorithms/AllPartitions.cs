namespace Coterie.Tests.Algorithms;

/// <summary>Lists every partition of a few vertices, for brute force.</summary>
internal static class AllPartitions
{
    public static IEnumerable<int[][]> Of(int vertices)
    {
        if (vertices == 0)
        {
            yield return [];
            yield break;
        }

        int last = vertices - 1;
        foreach (int[][] rest in Of(last))
        {
            foreach (int[] joined in rest)
            {
                yield return Array.ConvertAll(rest, set => set == joined ? [.. set, last] : set);
            }

            yield return [.. rest, [last]];
        }
    }
}
