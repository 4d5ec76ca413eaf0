namespace Coterie.Algorithms.Collections;

/// <summary>A set of slots that is emptied in constant time, by changing the stamp that means "marked".</summary>
internal sealed class Marks
{
    private int[] _stamps = new int[64];
    private int _stamp;

    public bool this[int slot] => _stamps[slot] == _stamp;

    /// <summary>Unmarks everything and makes room for this many slots.</summary>
    public void Reset(int slotCount)
    {
        Scratch.Reserve(ref _stamps, slotCount);
        _stamp++;
        if (_stamp == int.MaxValue)
        {
            Array.Clear(_stamps);
            _stamp = 1;
        }
    }

    /// <summary>Leaves exactly these slots marked.</summary>
    public void Reset(int slotCount, ReadOnlySpan<int> slots)
    {
        Reset(slotCount);
        foreach (int slot in slots)
        {
            _stamps[slot] = _stamp;
        }
    }

    public void Mark(int slot) => _stamps[slot] = _stamp;

    public void Unmark(int slot) => _stamps[slot] = 0;
}
