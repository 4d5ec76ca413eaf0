using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Collections;

/// <summary>
/// Gives the vertices that a search meets dense numbers, called slots, so that what it knows of them fits in short arrays.
/// An open-addressing table behind a bit filter: most look-ups miss, and the filter answers those without a mispredicted branch.
/// Once it holds a fair share of all numbers up to its highest vertex, a plain array by vertex takes over, which is faster.
/// </summary>
internal sealed class VertexIndex
{
    private const int FirstTableBits = 10;
    private const int MostKeptTableBits = 14;
    private const int FilterShift = 7;

    // A table that has just grown takes 48 bytes a vertex, and an array this sparse takes 64.
    private const int SparsestArray = 16;

    private Cell[] _cells = new Cell[1 << FirstTableBits];
    private uint[] _filter = new uint[1 << FirstTableBits];
    private int[] _vertices = new int[64];
    private int _tableBits = FirstTableBits;

    // Each vertex's slot plus one. Its first _arrayLength places are in use, and none while the table is.
    private int[] _array = [];
    private int _arrayLength;

    public int Count { get; private set; }

    /// <summary>The vertex of each slot.</summary>
    public ReadOnlySpan<int> Vertices => _vertices.AsSpan(0, Count);

    public int this[int slot] => _vertices[slot];

    /// <summary>Keeps about the size that the last use needed, since searches of one kind are alike and growing is slow.</summary>
    public void Clear()
    {
        Forget();
        bool wasMostlyEmpty = 8L * Count < 1 << _tableBits;
        _tableBits = Math.Clamp(wasMostlyEmpty ? _tableBits - 1 : _tableBits, FirstTableBits, MostKeptTableBits);
        Count = 0;
    }

    /// <summary>The vertex's slot, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int vertex)
    {
        if (_arrayLength > 0)
        {
            return (uint)vertex < (uint)_arrayLength ? _array[vertex] - 1 : -1;
        }

        uint hash = FibonacciHash.Of(vertex);
        int home = (int)(hash >> (32 - _tableBits));
        return (_filter[home] & FilterBit(hash)) == 0 ? -1 : _cells[Probe(vertex, home)].SlotPlusOne - 1;
    }

    /// <summary>Writes those slots of the vertices that are below <paramref name="end"/>, and returns how many there are.</summary>
    /// <param name="slots">At least as long as <paramref name="vertices"/>.</param>
    public int FindBelow(int end, ReadOnlySpan<int> vertices, Span<int> slots)
    {
        if (_arrayLength > 0)
        {
            return FindInArray(end, vertices, slots);
        }

        Cell[] cells = _cells;
        int shift = 32 - _tableBits;
        int found = 0;
        foreach (int vertex in KeepLikely(vertices, slots[..vertices.Length]))
        {
            int home = (int)(FibonacciHash.Of(vertex) >> shift);
            int slot = cells[cells[home].Vertex == vertex ? home : Probe(vertex, home)].SlotPlusOne - 1;
            slots[found] = slot;
            found += (uint)slot < (uint)end ? 1 : 0;
        }

        return found;
    }

    /// <summary>The vertex's slot, which is the next free one if the vertex is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int GetOrAdd(int vertex)
    {
        int slot = Find(vertex);
        return slot >= 0 ? slot : Add(vertex);
    }

    /// <summary>Writes <see cref="GetOrAdd"/> of each vertex. While the table has room for all, each takes one probe.</summary>
    public void GetOrAddAll(ReadOnlySpan<int> vertices, Span<int> slots)
    {
        if (_arrayLength > 0 || 2L * (Count + vertices.Length) > 1 << _tableBits)
        {
            for (int i = 0; i < vertices.Length; i++)
            {
                slots[i] = GetOrAdd(vertices[i]);
            }

            return;
        }

        Scratch.Reserve(ref _vertices, Count + vertices.Length);
        int count = Count;
        for (int i = 0; i < vertices.Length; i++)
        {
            uint hash = FibonacciHash.Of(vertices[i]);
            int home = (int)(hash >> (32 - _tableBits));
            ref Cell cell = ref _cells[Probe(vertices[i], home)];
            int isNew = cell.SlotPlusOne == 0 ? 1 : 0;
            cell = new(vertices[i], cell.SlotPlusOne + (isNew * (count + 1)));
            _filter[home] |= FilterBit(hash);
            _vertices[count] = vertices[i];
            count += isNew;
            slots[i] = cell.SlotPlusOne - 1;
        }

        Count = count;
    }

    private static uint FilterBit(uint hash) => 1u << (int)(hash >> FilterShift);

    /// <summary>
    /// Keeps the vertices that pass the filter. This is the hottest loop of most searches, so it has no branch and no bounds checks.
    /// It needs none, because a shifted hash is always a place in the filter, and no more vertices are kept than read.
    /// </summary>
    private ReadOnlySpan<int> KeepLikely(ReadOnlySpan<int> vertices, Span<int> kept)
    {
        ref uint filter = ref MemoryMarshal.GetArrayDataReference(_filter);
        ref int first = ref MemoryMarshal.GetReference(kept);
        int shift = 32 - _tableBits;
        nuint count = 0;
        foreach (int vertex in vertices)
        {
            uint hash = FibonacciHash.Of(vertex);
            Unsafe.Add(ref first, count) = vertex;
            count += (Unsafe.Add(ref filter, hash >> shift) >> (int)(hash >> FilterShift)) & 1;
        }

        return kept[..(int)count];
    }

    private int FindInArray(int end, ReadOnlySpan<int> vertices, Span<int> slots)
    {
        ReadOnlySpan<int> array = _array.AsSpan(0, _arrayLength);
        int found = 0;
        foreach (int vertex in vertices)
        {
            int slot = (uint)vertex < (uint)array.Length ? array[vertex] - 1 : -1;
            slots[found] = slot;
            found += (uint)slot < (uint)end ? 1 : 0;
        }

        return found;
    }

    private int Add(int vertex)
    {
        int slot = Count;
        Scratch.Reserve(ref _vertices, slot + 1);
        _vertices[slot] = vertex;
        if (_arrayLength > 0 ? vertex >= _arrayLength : 2L * slot >= 1 << _tableBits)
        {
            Grow();
        }

        Place(vertex, slot);
        Count++;
        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Probe(int vertex, int home)
    {
        Cell[] cells = _cells;

        // One product tests both that the cell is in use and that its vertex is another, which spares a branch that cannot be predicted.
        while ((long)(cells[home].Vertex ^ vertex) * cells[home].SlotPlusOne != 0)
        {
            home = (home + 1) & ((1 << _tableBits) - 1);
        }

        return home;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int vertex, int slot)
    {
        if (_arrayLength > 0)
        {
            _array[vertex] = slot + 1;
            return;
        }

        uint hash = FibonacciHash.Of(vertex);
        int home = (int)(hash >> (32 - _tableBits));
        _filter[home] |= FilterBit(hash);
        _cells[Probe(vertex, home)] = new Cell(vertex, slot + 1);
    }

    /// <summary>Makes room for the vertex that is waiting in the next slot.</summary>
    private void Grow()
    {
        Forget();
        int bitsOfHighest = int.Log2(_vertices.Take(Count + 1).Max()) + 1;
        if (1L << bitsOfHighest <= Math.Min(int.MaxValue, (long)SparsestArray * Count))
        {
            _arrayLength = 1 << bitsOfHighest;
            Scratch.Reserve(ref _array, _arrayLength);
        }
        else
        {
            _tableBits = int.Log2(Count) + 2;
            Scratch.Reserve(ref _cells, 1 << _tableBits);
            Scratch.Reserve(ref _filter, 1 << _tableBits);
        }

        for (int slot = 0; slot < Count; slot++)
        {
            Place(_vertices[slot], slot);
        }
    }

    /// <summary>Empties whichever of the array and the table is in use, and leaves the table in use.</summary>
    private void Forget()
    {
        if (_arrayLength > 0)
        {
            Array.Clear(_array, 0, _arrayLength);
            _arrayLength = 0;
            return;
        }

        Array.Clear(_cells, 0, 1 << _tableBits);
        Array.Clear(_filter, 0, 1 << _tableBits);
    }

    private readonly record struct Cell(int Vertex, int SlotPlusOne);
}
