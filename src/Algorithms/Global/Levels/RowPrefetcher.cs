using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// Reading the labels of a vertex's neighbours takes three trips to memory, each of which needs the one before: for the row's place,
/// for the row, and for the labels. In a loop over vertices, this starts each trip some vertices ahead.
/// </summary>
internal static class RowPrefetcher
{
    /// <summary>Up to this many labels stay in the processor's cache without help.</summary>
    public const int LabelsInCache = 1 << 19;

    private const int MostNeighbours = 256;

    // The processor loads the rest of a long row by itself.
    private const int MostWords = 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LoadAhead(RowStore rows, ReadOnlySpan<int> vertices, int current, int[] labels)
    {
        rows.PrefetchPlace(Ahead(vertices, current, 14));
        rows.PrefetchWords(Ahead(vertices, current, 8), MostWords);
        if (labels.Length > LabelsInCache)
        {
            foreach (int neighbour in FirstNeighbours(rows, Ahead(vertices, current, 3)))
            {
                Prefetch.Element(labels, neighbour);
            }
        }
    }

    /// <summary>The item that comes so many steps after the current one, or the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Ahead<T>(ReadOnlySpan<T> items, int current, int steps) => items[Math.Min(current + steps, items.Length - 1)];

    /// <summary>As many of a vertex's neighbours as are worth loading ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<int> FirstNeighbours(RowStore rows, int vertex)
    {
        ReadOnlySpan<int> neighbours = rows[vertex].Targets;
        return neighbours[..Math.Min(neighbours.Length, MostNeighbours)];
    }
}
