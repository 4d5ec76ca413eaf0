using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Generators;

/// <summary>
/// Items from which one is drawn uniformly. The pool has a random stream of its own, so it knows its next draws and
/// loads them early.
/// </summary>
internal sealed class RandomPool<T>(RandomStream random)
    where T : unmanaged
{
    private const int Lookahead = 6;

    private T[] _items = [];
    private int _drawn;

    public int Count { get; private set; }

    /// <summary>What will probably be drawn soon.</summary>
    public T Upcoming => _items[random.PeekBelow(Count, Lookahead / 2)];

    public void Add(T item)
    {
        LargeArrays.Reserve(ref _items, Count + 1);
        _items[Count++] = item;
    }

    public T Draw()
    {
        Prefetch.Element(_items, random.PeekBelow(Count, Lookahead));
        _drawn = random.Below(Count);
        return _items[_drawn];
    }

    public void RemoveDrawn()
    {
        Count--;
        _items[_drawn] = _items[Count];
    }
}
