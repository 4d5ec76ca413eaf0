using System.Numerics;
using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// A sparse accumulator: adds up positive weights by label, and lists the labels in the order in which they came. One thread owns it.
/// <para>If there are few labels, each has a slot of its own. Otherwise they are hashed into a table whose size follows the length
/// of the rows, so that it stays in the processor's cache.</para>
/// </summary>
internal sealed class LabelWeights
{
    public const int MostUnhashedLabels = 1 << 19;

    private const int FewestSlots = 1 << 10;
    private const int SlotsPerLabel = 4;

    private long[] _sums = [];
    private int[] _labelOfSlot = [];
    private int[] _usedSlots = new int[256];
    private int _labels;
    private int _slots;

    // A hash shifted by this is a slot. It is 0 while each label has a slot of its own.
    private int _hashShift;

    /// <summary>How many labels have a sum.</summary>
    public int Count { get; private set; }

    private bool IsHashed => _hashShift != 0;

    public long this[int label] => _sums[SlotOf(label)];

    /// <summary>Readies an empty accumulator for labels below this number.</summary>
    public void Begin(int labels)
    {
        _labels = labels;
        Resize(labels <= MostUnhashedLabels ? labels : FewestSlots);
    }

    /// <summary>Adds each weight of the row under the label of its neighbour.</summary>
    public unsafe void Add(Row row, int[] labelOf)
    {
        fixed (int* weights = row.Words[row.Length..])
        {
            if (row.Weights == WeightWords.None)
            {
                Add(row.Targets, default(UnitWeights), labelOf);
            }
            else if (row.Weights == WeightWords.One)
            {
                Add(row.Targets, new NarrowWeights(weights), labelOf);
            }
            else
            {
                Add(row.Targets, new WideWeights(weights), labelOf);
            }
        }
    }

    /// <summary>Adds a row that <see cref="Drain"/> has written, whose targets are labels already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLabelled(Row row)
    {
        ReadOnlySpan<int> labels = row.Targets;
        ReadOnlySpan<uint> narrow = row.NarrowWeights;
        ReadOnlySpan<long> wide = row.WideWeights;
        bool isNarrow = row.Weights == WeightWords.One;
        Table table = Reserve(labels.Length);
        for (int i = 0; i < labels.Length; i++)
        {
            table.Add(labels[i], isNarrow ? narrow[i] : wide[i]);
        }

        Count = table.Count;
    }

    public void AddLabelled(ReadOnlySpan<int> labels, ReadOnlySpan<long> weights)
    {
        Table table = Reserve(labels.Length);
        for (int i = 0; i < labels.Length; i++)
        {
            table.Add(labels[i], weights[i]);
        }

        Count = table.Count;
    }

    /// <summary>Forgets one label, and returns its sum. Nothing may be added or looked up until the accumulator has been emptied.</summary>
    public long Remove(int label)
    {
        int slot = SlotOf(label);
        long sum = _sums[slot];
        if (sum != 0)
        {
            _sums[slot] = 0;
            int place = _usedSlots.AsSpan(0, Count).IndexOf(slot);
            Count--;
            _usedSlots[place] = _usedSlots[Count];
        }

        return sum;
    }

    /// <summary>
    /// The label that came at this place, and its sum, which is cleared. Take every place, then call <see cref="Reset"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Label, long Sum) Take(int place)
    {
        int slot = _usedSlots[place];
        long sum = _sums[slot];
        _sums[slot] = 0;
        return (IsHashed ? _labelOfSlot[slot] : slot, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset()
    {
        // A table that has grown for a hub shrinks again.
        bool isTooLarge = _labels > MostUnhashedLabels && _slots > FewestSlots && Count < _slots / (16 * SlotsPerLabel);
        Count = 0;
        if (isTooLarge)
        {
            Resize((int)BitOperations.RoundUpToPowerOf2((uint)_slots) / 2);
        }
    }

    /// <summary>Moves all labels and sums into a row of that length, and returns their total.</summary>
    public long Drain(Row row)
    {
        Span<int> targets = row.Targets;
        Span<uint> narrow = row.NarrowWeights;
        Span<long> wide = row.WideWeights;
        bool isNarrow = row.Weights == WeightWords.One;
        long total = 0;
        for (int i = 0; i < targets.Length; i++)
        {
            (int label, long sum) = Take(i);
            targets[i] = label;
            total += sum;
            if (isNarrow)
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

    /// <summary>Empties the accumulator. Lists the labels with at least this sum, and returns how many they are.</summary>
    public int DrainAtLeast(long least, Span<int> labels, Span<long> sums)
    {
        int kept = 0;
        for (int place = 0; place < Count; place++)
        {
            (labels[kept], sums[kept]) = Take(place);
            kept += sums[kept] >= least ? 1 : 0;
        }

        Reset();
        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe long AddTo(long* sum, long weight)
    {
        long before = *sum;
        *sum = before + weight;
        return before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe nint ListIfNew(int* usedSlots, nint count, int slot, long sumBefore)
    {
        usedSlots[count] = slot;
        return count + (sumBefore == 0 ? 1 : 0);
    }

    private void Add<TWeights>(ReadOnlySpan<int> targets, TWeights weights, int[] labelOf)
        where TWeights : struct, IRowWeights
    {
        Table table = Reserve(targets.Length);
        int inFours = IsHashed ? 0 : targets.Length & ~3;
        table.Count = AddInFours(targets[..inFours], weights, labelOf);
        for (int i = inFours; i < targets.Length; i++)
        {
            table.Add(labelOf[targets[i]], weights[i]);
        }

        Count = table.Count;
    }

    /// <summary>Without hashing. It reads four labels before it writes, so that their waits overlap. Returns the new count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe int AddInFours<TWeights>(ReadOnlySpan<int> neighbours, TWeights weights, int[] labelOf)
        where TWeights : struct, IRowWeights
    {
        nint count = Count;
        fixed (long* sums = _sums)
        fixed (int* used = _usedSlots, targets = neighbours, labels = labelOf)
        {
            for (nint i = 0; i < neighbours.Length; i += 4)
            {
                int a = labels[targets[i]];
                int b = labels[targets[i + 1]];
                int c = labels[targets[i + 2]];
                int d = labels[targets[i + 3]];
                long beforeA = AddTo(sums + a, weights[i]);
                long beforeB = AddTo(sums + b, weights[i + 1]);
                long beforeC = AddTo(sums + c, weights[i + 2]);
                long beforeD = AddTo(sums + d, weights[i + 3]);
                count = ListIfNew(used, count, a, beforeA);
                count = ListIfNew(used, count, b, beforeB);
                count = ListIfNew(used, count, c, beforeC);
                count = ListIfNew(used, count, d, beforeD);
            }
        }

        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Table Open() => new(_sums, _labelOfSlot, _usedSlots, _hashShift, _slots - 1) { Count = Count };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(int label) => IsHashed ? Open().Probe(label) : label;

    /// <summary>Opens the table, with room for so many more labels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Table Reserve(int more)
    {
        long most = (long)Count + more;
        if (most >= _usedSlots.Length)
        {
            Array.Resize(ref _usedSlots, (int)Math.Max(most + 1, 2 * _usedSlots.Length));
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
            _sums = LargeArrays.Cleared<long>(slots);
            _labelOfSlot = LargeArrays.Uninitialized<int>(slots);
        }

        _slots = slots;
        _hashShift = slots < _labels ? 32 - BitOperations.Log2((uint)slots) : 0;
        Count = 0;
        Table table = Open();
        foreach ((int label, long sum) in held)
        {
            table.Add(label, sum);
        }

        Count = table.Count;
    }

    /// <summary>
    /// A copy of the fields that a loop can keep in registers. A slot is free while its sum is 0. Whether a label is new cannot be
    /// predicted, so nothing here branches on that.
    /// </summary>
    private struct Table(long[] sums, int[] labelOfSlot, int[] usedSlots, int hashShift, int lastSlot)
    {
        public int Count;

        /// <summary>The slot that holds the label, or the free one that would.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int Probe(int label)
        {
            int slot = (int)(FibonacciHash.Of(label) >> hashShift);
            while (HoldsAnother(slot, label))
            {
                slot = (slot + 1) & lastSlot;
            }

            return slot;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int label, long weight)
        {
            int slot = label;
            if (hashShift != 0)
            {
                slot = Probe(label);
                labelOfSlot[slot] = label;
            }

            long sum = sums[slot];
            sums[slot] = sum + weight;
            usedSlots[Count] = slot;
            Count += sum == 0 ? 1 : 0;
        }

        /// <summary>Tests that the slot is in use and that its label differs, in one comparison instead of two branches.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly bool HoldsAnother(int slot, int label)
        {
            long onesIfUsed = -sums[slot] >> 63;
            return ((labelOfSlot[slot] ^ label) & onesIfUsed) != 0;
        }
    }
}
