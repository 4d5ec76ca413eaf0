using Coterie.Algorithms.Collections;

namespace Coterie.Engine.Graphs;

/// <summary>
/// Moves the short rows of a large change into a few arrays. A stream of appends makes and drops millions of rows, and the garbage
/// collector stops all searches for a time that grows with the number of objects.
/// </summary>
internal static class RowSlabs
{
    public const int FewestRows = 1024;

    // Each version that a merge, an index or a search still reads may hold twice its rows in slabs, which a tight heap has no room for.
    private const int HeapOverGraph = 20;

    private const int LongestRow = 4096;
    private const int StepsAhead = 8;

    // Slabs of one size fit the holes that others leave, and this size gets huge pages.
    private const int LargestSlab = 1 << 20;

    public static bool AreWorthIt(int rows, long graphBytes) =>
        rows >= FewestRows && HeapOverGraph * graphBytes < GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void Pack(Span<(int Vertex, EditedRow Row)> rows)
    {
        long wordsLeft = 0;
        foreach ((_, EditedRow row) in rows)
        {
            wordsLeft += IsShort(row) ? row.WordCount : 0;
        }

        int[] slab = [];
        int filled = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            Prefetch.RowToScan(rows[Math.Min(i + StepsAhead, rows.Length - 1)].Row.Words);
            ref EditedRow row = ref rows[i].Row;
            if (!IsShort(row))
            {
                continue;
            }

            if (filled + row.WordCount > slab.Length)
            {
                slab = LargeArrays.Uninitialized<int>((int)Math.Min(wordsLeft, LargestSlab));
                filled = 0;
            }

            row.Words.CopyTo(slab.AsSpan(filled));
            row = row with { Holder = slab, Start = filled, IsInSlab = true };
            filled += row.WordCount;
            wordsLeft -= row.WordCount;
        }
    }

    private static bool IsShort(EditedRow row) => row.WordCount is > 0 and <= LongestRow;
}
