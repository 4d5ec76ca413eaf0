using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Collections;

/// <summary>
/// Gives the vertices that a search meets dense numbers, called slots, so that what it knows of them fits in short arrays.
/// An open-addressing table behind a bit filter: most look-ups miss, and the filter answers those without a mispredicted branch.
/// </summary>
internal sealed class VertexIndex
{
    private const int FirstTableBits = 10;
    private const int MostKeptTableBits = 14;
    private const int FilterShift = 7;

    private Cell[] _cells = new Cell[1 << FirstTableBits];
    private uint[] _filter = new uint[1 << FirstTableBits];
    private int[] _vertices = new int[64];
    private int _tableBits = FirstTableBits;

    public int Count { get; private set; }

    /// <summary>The vertex of each slot.</summary>
    public ReadOnlySpan<int> Vertices => _vertices.AsSpan(0, Count);

    public int this[int slot] => _vertices[slot];

    /// <summary>Keeps about the size that the last use needed, since searches of one kind are alike and growing is slow.</summary>
    public void Clear()
    {
        ClearTable();
        bool wasMostlyEmpty = 8L * Count < 1 << _tableBits;
        _tableBits = Math.Clamp(wasMostlyEmpty ? _tableBits - 1 : _tableBits, FirstTableBits, MostKeptTableBits);
        Count = 0;
    }

    /// <summary>The vertex's slot, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int vertex)
    {
        uint hash = FibonacciHash.Of(vertex);
        int home = (int)(hash >> (32 - _tableBits));
        return (_filter[home] & FilterBit(hash)) == 0 ? -1 : _cells[Probe(vertex, home)].SlotPlusOne - 1;
    }

    /// <summary>Writes those slots of the vertices that are below <paramref name="end"/>, and returns how many there are.</summary>
    /// <param name="slots">At least as long as <paramref name="vertices"/>.</param>
    public int FindBelow(int end, ReadOnlySpan<int> vertices, Span<int> slots)
    {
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

    private int Add(int vertex)
    {
        if (2L * Count >= 1 << _tableBits)
        {
            Grow();
        }

        Scratch.Reserve(ref _vertices, Count + 1);
        _vertices[Count] = vertex;
        Place(vertex, Count);
        Count++;
        return Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Probe(int vertex, int home)
    {
        Cell[] cells = _cells;
        while (cells[home].Vertex != vertex && cells[home].SlotPlusOne != 0)
        {
            home = (home + 1) & ((1 << _tableBits) - 1);
        }

        return home;
    }

    private void Place(int vertex, int slot)
    {
        uint hash = FibonacciHash.Of(vertex);
        int home = (int)(hash >> (32 - _tableBits));
        _filter[home] |= FilterBit(hash);
        _cells[Probe(vertex, home)] = new Cell(vertex, slot + 1);
    }

    private void Grow()
    {
        ClearTable();
        _tableBits++;
        Scratch.Reserve(ref _cells, 1 << _tableBits);
        Scratch.Reserve(ref _filter, 1 << _tableBits);
        for (int slot = 0; slot < Count; slot++)
        {
            Place(_vertices[slot], slot);
        }
    }

    private void ClearTable()
    {
        Array.Clear(_cells, 0, 1 << _tableBits);
        Array.Clear(_filter, 0, 1 << _tableBits);
    }

    private readonly record struct Cell(int Vertex, int SlotPlusOne);
}
