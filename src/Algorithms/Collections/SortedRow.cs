using System.Runtime.CompilerServices;

namespace Coterie.Algorithms.Collections;

/// <summary>Looks for vertices in a row of neighbours. A hub's row is probed by binary search, so its length hardly matters.</summary>
internal static class SortedRow
{
    /// <summary>A binary search costs about this many steps of a scan.</summary>
    public const int StepsPerProbe = 16;

    private const int LongestShortRow = 256;

    /// <summary>Whether the row is a hub's. Putting off the reading of a shorter one saves less than it costs.</summary>
    public static bool IsLong(ReadOnlySpan<int> row) => row.Length > LongestShortRow;

    /// <summary>Whether to look for so many vertices one by one rather than read the row.</summary>
    public static bool IsCheaperToProbe(ReadOnlySpan<int> row, int wanted) => row.Length / StepsPerProbe > wanted;

    /// <summary>The cost of looking for so many vertices in the cheaper way.</summary>
    public static int StepsToFind(ReadOnlySpan<int> row, int wanted) => IsCheaperToProbe(row, wanted) ? StepsPerProbe * wanted : row.Length;

    /// <summary>The place of the vertex in the row, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PlaceOf(ReadOnlySpan<int> row, int vertex)
    {
        // A branch here would be mispredicted half the time, so the sign of a difference chooses the half.
        int first = 0;
        for (int length = row.Length; length > 1; length -= length >> 1)
        {
            int half = length >> 1;
            first += half & ~((vertex - row[first + half]) >> 31);
        }

        return !row.IsEmpty && row[first] == vertex ? first : -1;
    }

    /// <summary>
    /// The slots below <paramref name="end"/> whose vertices are in the row: rising if it is probed, and otherwise in its order.
    /// </summary>
    /// <param name="found">Scratch memory, which holds the answer.</param>
    public static Span<int> FindSlots(ReadOnlySpan<int> row, VertexIndex index, int end, ref int[] found) =>
        IsCheaperToProbe(row, end) ? Probe(row, index, 0, end, ref found) : Scan(row, index, end, ref found);

    /// <summary>The same for the slots from <paramref name="first"/> on.</summary>
    public static Span<int> FindSlots(ReadOnlySpan<int> row, VertexIndex index, int first, int end, ref int[] found)
    {
        if (IsCheaperToProbe(row, end - first))
        {
            return Probe(row, index, first, end, ref found);
        }

        int count = 0;
        foreach (int slot in Scan(row, index, end, ref found))
        {
            found[count] = slot;
            count += slot >= first ? 1 : 0;
        }

        return found.AsSpan(0, count);
    }

    private static Span<int> Scan(ReadOnlySpan<int> row, VertexIndex index, int end, ref int[] found)
    {
        Scratch.Reserve(ref found, row.Length);
        return found.AsSpan(0, index.FindBelow(end, row, found));
    }

    private static Span<int> Probe(ReadOnlySpan<int> row, VertexIndex index, int first, int end, ref int[] found)
    {
        Scratch.Reserve(ref found, end - first);
        int count = 0;
        for (int slot = first; slot < end; slot++)
        {
            found[count] = slot;
            count += PlaceOf(row, index[slot]) >= 0 ? 1 : 0;
        }

        return found.AsSpan(0, count);
    }
}
