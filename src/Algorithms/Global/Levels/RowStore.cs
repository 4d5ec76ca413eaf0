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
    private const int FullSlab = 1 << 20;
    private const int WordsPerCacheLine = 16;

    private readonly int _slabWords = (int)Math.Clamp(expectedArcs * (1 + (int)weights) / (2 * threads), 64, FullSlab);
    private readonly Place[] _places = LargeArrays.Cleared<Place>(end - first);
    private readonly Cursor[] _cursors = new Cursor[threads];
    private readonly Lock _lock = new();
    private int[][] _slabs = [[]];

    public int First => first;

    public int End => end;

    /// <summary>Those of each row that <see cref="AddCompactly"/> has not stored.</summary>
    public WeightWords Weights => weights;

    /// <summary>A neighbour that a row repeats counts once.</summary>
    public long Arcs => _cursors.Sum(cursor => cursor.Arcs);

    public Row this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Place place = _places[vertex - first];
            return new(_slabs[place.Slab].AsSpan(place.Start, place.Words), place.Length);
        }
    }

    /// <summary>Makes room for a row, which the caller fills.</summary>
    public Row Add(int thread, int vertex, int length) => Add(thread, vertex, length, weights, arcs: length);

    public void AddCopy(int thread, int vertex, Row row) =>
        row.Words.CopyTo(Add(thread, vertex, row.Length, row.Weights, arcs: row.Length).Words);

    /// <summary>
    /// Stores a copy of a row with narrow weights. If those are low, the copy has none, and names each neighbour as often in a row
    /// as its edge weighs. So a coarse level never takes more room than a first level without weights.
    /// </summary>
    /// <param name="sum">That of the row's weights.</param>
    public void AddCompactly(int thread, int vertex, Row row, long sum)
    {
        if (sum >= row.Words.Length)
        {
            AddCopy(thread, vertex, row);
            return;
        }

        Span<int> repeated = Add(thread, vertex, (int)sum, WeightWords.None, arcs: row.Length).Targets;
        ReadOnlySpan<int> targets = row.Targets;
        ReadOnlySpan<uint> counts = row.NarrowWeights;
        int filled = 0;
        for (int place = 0; place < targets.Length; place++)
        {
            for (uint left = counts[place]; left > 0; left--)
            {
                repeated[filled++] = targets[place];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchPlace(int vertex) => Prefetch.Element(_places, vertex - first);

    /// <summary>Starts loading up to so many words of a row. It may begin anywhere in a cache line, and so may need one more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchWords(int vertex, int mostWords)
    {
        Place place = _places[vertex - first];
        int[] slab = _slabs[place.Slab];
        int words = Math.Min(place.Words, mostWords) + WordsPerCacheLine - 1;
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

    private Row Add(int thread, int vertex, int length, WeightWords ofRow, int arcs)
    {
        ref Cursor cursor = ref _cursors[thread];
        int words = Row.SizeOf(length, ofRow);
        if (words > cursor.Left)
        {
            TakeSlab(ref cursor, words);
        }

        _places[vertex - first] = new(cursor.Used, length, cursor.Slab, (byte)Row.SizeOf(1, ofRow));
        cursor.Used += words;
        cursor.Left -= words;
        cursor.Arcs += arcs;
        return this[vertex];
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
            cursor.Slab = checked((ushort)(_slabs.Length - 1));
        }

        cursor.Used = 0;
        cursor.Left = slab.Length;
    }

    private readonly record struct Place(int Start, int Length, ushort Slab, byte WordsPerNeighbour)
    {
        public int Words => Length * WordsPerNeighbour;
    }

    /// <summary>Where a thread adds its next row. The size keeps those of two threads out of one cache line.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 128)]
    private struct Cursor
    {
        public long Arcs;
        public ushort Slab;
        public int Used;
        public int Left;
    }
}
