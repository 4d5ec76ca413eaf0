using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Generators;

/// <summary>
/// A hash set of at most so many <see cref="EdgeKey"/>s, with linear probing. A large one takes ten bytes for each.
/// </summary>
internal sealed class EdgeSet(int capacity)
{
    private readonly long[] _slots = LargeArrays.Cleared<long>((int)SlotsFor(capacity));

    public static long BytesFor(long capacity) => sizeof(long) * SlotsFor(capacity);

    public bool Contains(long key) => _slots[Find(key)] == key;

    public bool Add(long key)
    {
        ref long slot = ref _slots[Find(key)];
        bool isNew = slot != key;
        slot = key;
        return isNew;
    }

    /// <summary>The key must be there.</summary>
    public void Remove(long key)
    {
        int gap = Find(key);
        for (int slot = After(gap); _slots[slot] != EdgeKey.None; slot = After(slot))
        {
            if (Distance(HomeOf(_slots[slot]), slot) >= Distance(gap, slot))
            {
                _slots[gap] = _slots[slot];
                gap = slot;
            }
        }

        _slots[gap] = EdgeKey.None;
    }

    public void Prefetch(long key) => Collections.Prefetch.Element(_slots, HomeOf(key));

    // Probes are shorter in an emptier table, so it gets room to spare while that costs little.
    private static long SlotsFor(long capacity) => 1 + capacity + (capacity / 4) + Math.Min(3 * capacity, 1 << 23);

    private int HomeOf(long key) => SplitMix.Below(_slots.Length, 0, key);

    private int After(int slot) => slot + 1 == _slots.Length ? 0 : slot + 1;

    private int Distance(int from, int to) => to >= from ? to - from : to - from + _slots.Length;

    private int Find(long key)
    {
        int slot = HomeOf(key);
        while (_slots[slot] != key && _slots[slot] != EdgeKey.None)
        {
            slot = After(slot);
        }

        return slot;
    }
}
