using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Engine.Events;

/// <summary>
/// A hash table from pairs of different vertices, with linear probing. It is far larger than the processor's cache, and unlike those of
/// a dictionary, the place of an entry is known in time to fetch it ahead.
/// </summary>
internal sealed class PairMap<T>
    where T : struct
{
    private Entry[] _entries = new Entry[16];
    private int _count;

    public long Bytes => (long)Unsafe.SizeOf<Entry>() * _entries.Length;

    public void FetchAhead(VertexPair pair) => Prefetch.Value(in _entries[HomeOf(pair)]);

    public T? Find(VertexPair pair) => _entries[PlaceOf(pair)] is { IsUsed: true } entry ? entry.Value : null;

    /// <summary>Good until the next entry is added or removed.</summary>
    public ref T GetOrAdd(VertexPair pair, out bool exists)
    {
        if (_count >= _entries.Length / 4 * 3)
        {
            Grow();
        }

        ref Entry entry = ref _entries[PlaceOf(pair)];
        exists = entry.IsUsed;
        _count += exists ? 0 : 1;
        entry.Pair = pair;
        return ref entry.Value;
    }

    /// <summary>The pair must be there. Later entries move back into the gap, so that no search ends early (Knuth's algorithm R).</summary>
    public void Remove(VertexPair pair)
    {
        int gap = PlaceOf(pair);
        for (int place = After(gap); _entries[place].IsUsed; place = After(place))
        {
            if (Steps(HomeOf(_entries[place].Pair), place) >= Steps(gap, place))
            {
                _entries[gap] = _entries[place];
                gap = place;
            }
        }

        _entries[gap] = default;
        _count--;
    }

    private int HomeOf(VertexPair pair) => (int)(((uint)pair.GetHashCode() * (ulong)_entries.Length) >> 32);

    private int After(int place) => place + 1 == _entries.Length ? 0 : place + 1;

    private int Steps(int from, int to) => to >= from ? to - from : to - from + _entries.Length;

    /// <summary>Where the pair is, or would be added.</summary>
    private int PlaceOf(VertexPair pair)
    {
        int place = HomeOf(pair);
        while (_entries[place].IsUsed && _entries[place].Pair != pair)
        {
            place = After(place);
        }

        return place;
    }

    private void Grow()
    {
        Entry[] old = _entries;
        _entries = new Entry[Math.Min(Array.MaxLength, 3L * old.Length / 2)];
        foreach (Entry entry in old)
        {
            if (entry.IsUsed)
            {
                _entries[PlaceOf(entry.Pair)] = entry;
            }
        }
    }

    private struct Entry
    {
        public VertexPair Pair;
        public T Value;

        public readonly bool IsUsed => Pair.High > 0;
    }
}
