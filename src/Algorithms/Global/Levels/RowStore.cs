using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// The rows of a range of vertices. Each thread adds rows in any order to large arrays of its own, called slabs,
/// which pass from level to level through a pool.
/// </summary>
internal sealed class RowStore(int first, int end, WeightWords weights, long expectedArcs, int threads, ConcurrentStack<int[]> pool)
{
    private const int FullSlab = 1 << 21;
    private const int WordsPerCacheLine = 16;

    private readonly int _slabWords = (int)Math.Clamp(expectedArcs * (1 + (int)weights) / (2 * threads), 64, FullSlab);
    private readonly Place[] _places = LargeArrays.Cleared<Place>(end - first);
    private readonly Cursor[] _cursors = new Cursor[threads];
    private readonly Lock _lock = new();
    private int[][] _slabs = [[]];

    public int First => first;

    public int End => end;

    public WeightWords Weights => weights;

    public long Arcs => _cursors.Sum(cursor => cursor.Arcs);

    public Row this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Place place = _places[vertex - first];
            return new(_slabs[place.Slab].AsSpan(place.Start, Row.SizeOf(place.Length, weights)), place.Length);
        }
    }

    /// <summary>Makes room for a row, which the caller fills.</summary>
    public Row Add(int thread, int vertex, int length)
    {
        ref Cursor cursor = ref _cursors[thread];
        int words = Row.SizeOf(length, weights);
        if (words > cursor.Left)
        {
            TakeSlab(ref cursor, words);
        }

        _places[vertex - first] = new(cursor.Slab, cursor.Used, length);
        cursor.Used += words;
        cursor.Left -= words;
        cursor.Arcs += length;
        return this[vertex];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchPlace(int vertex) => Prefetch.Element(_places, vertex - first);

    /// <summary>Starts loading up to so many words of a row. It may begin anywhere in a cache line, and so may need one more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchWords(int vertex, int mostWords)
    {
        Place place = _places[vertex - first];
        int[] slab = _slabs[place.Slab];
        int words = Math.Min(Row.SizeOf(place.Length, weights), mostWords) + WordsPerCacheLine - 1;
        for (int word = 0; word < words; word += WordsPerCacheLine)
        {
            Prefetch.Element(slab, place.Start + word);
        }
    }

    /// <summary>Gives the slabs back. The rows cannot be read afterwards.</summary>
    public void Recycle()
    {
        Array.ForEach(Array.FindAll(_slabs, slab => slab.Length == FullSlab), pool.Push);
        _slabs = [];
    }

    private void TakeSlab(ref Cursor cursor, int words)
    {
        if (words > FullSlab || !pool.TryPop(out int[]? slab))
        {
            slab = LargeArrays.Uninitialized<int>(Math.Max(words, _slabWords));
        }

        lock (_lock)
        {
            Volatile.Write(ref _slabs, [.. _slabs, slab]);
            cursor.Slab = _slabs.Length - 1;
        }

        cursor.Used = 0;
        cursor.Left = slab.Length;
    }

    private readonly record struct Place(int Slab, int Start, int Length);

    /// <summary>Where a thread adds its next row. The size keeps those of two threads out of one cache line.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 128)]
    private struct Cursor
    {
        public long Arcs;
        public int Slab;
        public int Used;
        public int Left;
    }
}
