using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>The rows of a range of vertices. Threads add them in any order to slabs of their own, which pass from level to level through a pool.</summary>
internal sealed class RowStore(int first, int end, WeightWords weights, long expectedArcs, int threads, ConcurrentStack<int[]> pool)
{
    public const int LabelsInCache = 1 << 16;

    private const int FullSlab = 1 << 21;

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row Add(int thread, int vertex, int length)
    {
        ref Cursor cursor = ref _cursors[thread];
        int words = Row.SizeOf(length, weights);
        if (words > cursor.Left)
        {
            TakeSlab(ref cursor, words);
        }

        _places[vertex - first] = new(cursor.Slab, cursor.Used, length);
        (cursor.Used, cursor.Left, cursor.Arcs) = (cursor.Used + words, cursor.Left - words, cursor.Arcs + length);
        return this[vertex];
    }

    /// <summary>
    /// Reading the labels of a vertex's neighbours takes three trips to memory: for the row's place, the row, and the labels.
    /// This starts one of them for each of three vertices that come after the current one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LookAhead(ReadOnlySpan<int> vertices, int current, int[] labels)
    {
        int last = vertices.Length - 1;
        Prefetch.Element(_places, vertices[Math.Min(current + 14, last)] - first);
        Place place = _places[vertices[Math.Min(current + 8, last)] - first];
        int[] slab = _slabs[place.Slab];
        for (int word = 0, words = Math.Min(Row.SizeOf(place.Length, weights), 512) + 15; word < words; word += 16)
        {
            Prefetch.Element(slab, place.Start + word);
        }

        if (labels.Length > LabelsInCache)
        {
            foreach (int target in FirstTargetsOf(vertices[Math.Min(current + 3, last)]))
            {
                Prefetch.Element(labels, target);
            }
        }
    }

    /// <summary>As many of a vertex's neighbours as are worth loading ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> FirstTargetsOf(int vertex)
    {
        ReadOnlySpan<int> targets = this[vertex].Targets;
        return targets[..Math.Min(targets.Length, 256)];
    }

    /// <summary>Gives the slabs back. The rows cannot be read afterwards.</summary>
    public void Recycle()
    {
        Array.ForEach(Array.FindAll(_slabs, slab => slab.Length == FullSlab), pool.Push);
        _slabs = [];
    }

    private void TakeSlab(ref Cursor cursor, int words)
    {
        int[] slab = words <= FullSlab && pool.TryPop(out int[]? spare) ? spare : LargeArrays.Uninitialized<int>(Math.Max(words, _slabWords));
        lock (_lock)
        {
            Volatile.Write(ref _slabs, [.. _slabs, slab]);
            (cursor.Slab, cursor.Used, cursor.Left) = (_slabs.Length - 1, 0, slab.Length);
        }
    }

    private readonly record struct Place(int Slab, int Start, int Length);

    // Each in a cache line of its own.
    [StructLayout(LayoutKind.Sequential, Size = 128)]
    private struct Cursor
    {
        public long Arcs;
        public int Slab;
        public int Used;
        public int Left;
    }
}
