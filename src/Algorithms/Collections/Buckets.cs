namespace Coterie.Algorithms.Collections;

/// <summary>Slots sorted by a small whole key that changes a little at a time, with the highest and lowest at hand.</summary>
internal sealed class Buckets
{
    private readonly List<List<int>> _byKey = [];
    private (int KeyPlusOne, int Position)[] _places = new (int, int)[64];
    private int _lowest = int.MaxValue;
    private int _highest = -1;

    public int Count { get; private set; }

    /// <summary>The lowest key in use. There must be one.</summary>
    public int Lowest
    {
        get
        {
            while (_byKey[_lowest].Count == 0)
            {
                _lowest++;
            }

            return _lowest;
        }
    }

    /// <summary>The highest key in use. There must be one.</summary>
    public int Highest
    {
        get
        {
            while (_byKey[_highest].Count == 0)
            {
                _highest--;
            }

            return _highest;
        }
    }

    public ReadOnlySpan<int> this[int key] => key < _byKey.Count ? _byKey[key].AsSpan() : [];

    public void Clear()
    {
        for (int key = _lowest; key <= _highest; key++)
        {
            foreach (int slot in _byKey[key].AsSpan())
            {
                _places[slot] = default;
            }

            _byKey[key].Clear();
        }

        _lowest = int.MaxValue;
        _highest = -1;
        Count = 0;
    }

    /// <summary>Adds the slot, or moves it to a new key.</summary>
    public void Set(int slot, int key)
    {
        Remove(slot);
        Scratch.Reserve(ref _places, slot + 1);
        while (_byKey.Count <= key)
        {
            _byKey.Add([]);
        }

        _places[slot] = (key + 1, _byKey[key].Count);
        _byKey[key].Add(slot);
        _lowest = Math.Min(_lowest, key);
        _highest = Math.Max(_highest, key);
        Count++;
    }

    /// <summary>Removes the slot if it is there.</summary>
    public void Remove(int slot)
    {
        if (slot >= _places.Length || _places[slot].KeyPlusOne == 0)
        {
            return;
        }

        (int keyPlusOne, int position) = _places[slot];
        List<int> bucket = _byKey[keyPlusOne - 1];
        _places[bucket[^1]].Position = position;
        bucket.RemoveUnordered(position);
        _places[slot] = default;
        Count--;
    }
}
