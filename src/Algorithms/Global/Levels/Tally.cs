using System.Numerics;
using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// Adds up positive weights by label, and lists the labels in the order in which they came. One thread owns it.
/// Few labels have a slot each. Many are hashed into a table that suits the rows, and so stays in the processor's cache.
/// </summary>
internal sealed class Tally
{
    private const int FewLabels = 1 << 17;
    private const int FewestSlots = 1 << 10;
    private const int SlotsPerLabel = 4;
    private const uint Golden = 0x9E3779B1;

    private long[] _sums = [];
    private int[] _keys = [];
    private int[] _touched = new int[256];
    private int[] _places = [];
    private int _labels;
    private int _slots;
    private int _shift;

    public int Count { get; private set; }

    private bool IsHashed => _shift != 0;

    public long this[int label] => _sums[SlotOf(label)];

    /// <summary>Readies an empty tally for labels below this number.</summary>
    public void Begin(int labels)
    {
        _labels = labels;
        Resize(labels <= FewLabels ? labels : FewestSlots);
    }

    /// <summary>Adds each weight of the row under the label of its target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Row row, int[] labelOf)
    {
        ReadOnlySpan<int> targets = row.Targets;
        Table table = Reserve(targets.Length);
        if (row.Weights == WeightWords.None)
        {
            foreach (int target in targets)
            {
                table.Add(labelOf[target], 1);
            }
        }
        else if (row.Weights == WeightWords.One)
        {
            ReadOnlySpan<uint> weights = row.NarrowWeights;
            for (int i = 0; i < targets.Length; i++)
            {
                table.Add(labelOf[targets[i]], weights[i]);
            }
        }
        else
        {
            ReadOnlySpan<long> weights = row.WideWeights;
            for (int i = 0; i < targets.Length; i++)
            {
                table.Add(labelOf[targets[i]], weights[i]);
            }
        }

        Count = table.Count;
    }

    /// <summary>As <see cref="Add"/>, for the labels in a range only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWithin(Row row, int[] labelOf, LabelRange range)
    {
        ReadOnlySpan<int> targets = row.Targets;
        Scratch.Reserve(ref _places, targets.Length);
        (int[] places, int count) = (_places, 0);
        for (int i = 0; i < targets.Length; i++)
        {
            places[count] = i;
            count += range.CountOf(labelOf[targets[i]]);
        }

        Table table = Reserve(count);
        foreach (int place in places.AsSpan(0, count))
        {
            table.Add(labelOf[targets[place]], row.WeightAt(place));
        }

        Count = table.Count;
    }

    /// <summary>Adds a row that <see cref="Drain"/> has written, whose targets are labels already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLabelled(Row row)
    {
        ReadOnlySpan<int> targets = row.Targets;
        ReadOnlySpan<uint> narrow = row.NarrowWeights;
        ReadOnlySpan<long> wide = row.WideWeights;
        Table table = Reserve(targets.Length);
        for (int i = 0; i < targets.Length; i++)
        {
            table.Add(targets[i], narrow.Length == targets.Length ? narrow[i] : wide[i]);
        }

        Count = table.Count;
    }

    /// <summary>Forgets one label. Nothing may be added or looked up until the tally has been emptied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drop(int label)
    {
        int slot = SlotOf(label);
        if (_sums[slot] != 0)
        {
            _sums[slot] = 0;
            int place = _touched.AsSpan(0, Count).IndexOf(slot);
            _touched[place] = _touched[--Count];
        }
    }

    /// <summary>The label that came at this place, and its sum, which is cleared. Take every place, then call <see cref="Reset"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Label, long Sum) Take(int place)
    {
        int slot = _touched[place];
        long sum = _sums[slot];
        _sums[slot] = 0;
        return (IsHashed ? _keys[slot] : slot, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset()
    {
        // After a hub, the table shrinks again.
        if (_labels > FewLabels && _slots > FewestSlots && Count < _slots / (16 * SlotsPerLabel))
        {
            Count = 0;
            Resize((int)BitOperations.RoundUpToPowerOf2((uint)_slots) / 2);
        }

        Count = 0;
    }

    /// <summary>Moves all labels and sums into a row of that length, and returns their total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Drain(Row row)
    {
        Span<int> targets = row.Targets;
        Span<uint> narrow = row.NarrowWeights;
        Span<long> wide = row.WideWeights;
        long total = 0;
        for (int i = 0; i < targets.Length; i++)
        {
            (targets[i], long sum) = Take(i);
            total += sum;
            if (narrow.Length == targets.Length)
            {
                narrow[i] = (uint)sum;
            }
            else
            {
                wide[i] = sum;
            }
        }

        Reset();
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Table Open() => new(_sums, _keys, _touched, _shift, _slots - 1) { Count = Count };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(int label) => IsHashed ? Open().SlotOf(label) : label;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Table Reserve(int more)
    {
        long most = (long)Count + more;
        if (most >= _touched.Length)
        {
            Array.Resize(ref _touched, (int)Math.Max(most + 1, 2 * _touched.Length));
        }

        if (IsHashed && most * SlotsPerLabel > _slots)
        {
            Resize((int)Math.Min((long)BitOperations.RoundUpToPowerOf2((ulong)most * SlotsPerLabel), _labels));
        }

        return Open();
    }

    private void Resize(int slots)
    {
        (int Label, long Sum)[] held = Count == 0 ? [] : [.. Enumerable.Range(0, Count).Select(Take)];
        if (slots > _sums.Length)
        {
            (_sums, _keys) = (LargeArrays.Cleared<long>(slots), LargeArrays.Uninitialized<int>(slots));
        }

        (_slots, _shift, Count) = (slots, slots < _labels ? 32 - BitOperations.Log2((uint)slots) : 0, 0);
        Table table = Open();
        foreach ((int label, long sum) in held)
        {
            table.Add(label, sum);
        }

        Count = table.Count;
    }

    /// <summary>The fields as locals, which a loop can keep in registers. A slot is free while its sum is 0, and a shift of 0 means no hashing.</summary>
    private struct Table(long[] sums, int[] keys, int[] touched, int shift, int lastSlot)
    {
        public int Count;

        // Whether a label is new cannot be predicted, so the only branch is on a collision.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int SlotOf(int label)
        {
            int slot = (int)(((uint)label * Golden) >> shift);
            while (((keys[slot] ^ label) & (-sums[slot] >> 63)) != 0)
            {
                slot = (slot + 1) & lastSlot;
            }

            return slot;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int label, long weight)
        {
            int slot = label;
            if (shift != 0)
            {
                keys[slot = SlotOf(label)] = label;
            }

            long sum = sums[slot];
            (sums[slot], touched[Count]) = (sum + weight, slot);
            Count += (int)((ulong)(sum - 1) >> 63);
        }
    }
}
