using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Collections;

/// <summary>Helpers for the arrays and lists that kernels reuse from one search to the next.</summary>
internal static class Scratch
{
    /// <summary>Grows the array, keeping its contents, until it has at least this length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, (int)Math.Clamp(2L * array.Length, length, Array.MaxLength));
        }
    }

    /// <summary>The first items of the array, all default.</summary>
    public static Span<T> Zeroed<T>(ref T[] array, int length)
    {
        Reserve(ref array, length);
        Span<T> items = array.AsSpan(0, length);
        items.Clear();
        return items;
    }

    public static Span<T> AsSpan<T>(this List<T> list) => CollectionsMarshal.AsSpan(list);

    /// <summary>Removes an item in constant time by moving the last one into its place.</summary>
    public static void RemoveUnordered<T>(this List<T> list, int index)
    {
        list[index] = list[^1];
        list.RemoveAt(list.Count - 1);
    }
}
