namespace Coterie.Engine.Graphs;

/// <summary>Cuts the rows that a view makes from a few larger arrays.</summary>
internal sealed class Slab<T>
{
    private const int Smallest = 1 << 8;

    // A larger array of doubles would go to the large object heap, which only a full collection clears.
    private const int Largest = 1 << 13;

    private T[] _items = [];
    private int _used;

    /// <summary>Room for so many items, with any contents. It is good until <see cref="Rewind"/>.</summary>
    public ArraySegment<T> Take(int count)
    {
        if (count > _items.Length - _used)
        {
            _items = GC.AllocateUninitializedArray<T>(Math.Max(count, Math.Clamp(2 * _items.Length, Smallest, Largest)));
            _used = 0;
        }

        _used += count;
        return new(_items, _used - count, count);
    }

    public void Rewind() => _used = 0;
}
