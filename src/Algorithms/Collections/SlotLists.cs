using System.Runtime.CompilerServices;

namespace Coterie.Algorithms.Collections;

/// <summary>A growing list of numbers for each slot, all in one reused array. A span is good until the next addition.</summary>
internal sealed class SlotLists
{
    private const int FirstCapacity = 4;

    private int[] _items = new int[1024];
    private Extent[] _extents = new Extent[64];
    private int _used;

    public int Count { get; private set; }

    public ReadOnlySpan<int> this[int slot] => _items.AsSpan(_extents[slot].Start, _extents[slot].Length);

    public void Clear()
    {
        _used = 0;
        Count = 0;
    }

    /// <summary>Gives every slot below <paramref name="count"/> a list, empty if it is new.</summary>
    public void Extend(int count)
    {
        Scratch.Reserve(ref _extents, count);
        _extents.AsSpan(Count, count - Count).Clear();
        Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int slot, int item)
    {
        ref Extent extent = ref _extents[slot];
        if (extent.Length == extent.Capacity)
        {
            Move(ref extent, Math.Max(FirstCapacity, 2 * extent.Capacity));
        }

        _items[extent.Start + extent.Length] = item;
        extent.Length++;
    }

    /// <summary>Makes an empty list this long, for the caller to fill.</summary>
    public Span<int> Allocate(int slot, int length)
    {
        ref Extent extent = ref _extents[slot];
        Move(ref extent, length);
        extent.Length = length;
        return _items.AsSpan(extent.Start, length);
    }

    private void Move(ref Extent extent, int capacity)
    {
        Scratch.Reserve(ref _items, checked(_used + capacity));
        _items.AsSpan(extent.Start, extent.Length).CopyTo(_items.AsSpan(_used));
        extent.Start = _used;
        extent.Capacity = capacity;
        _used += capacity;
    }

    private struct Extent
    {
        public int Start;
        public int Length;
        public int Capacity;
    }
}
