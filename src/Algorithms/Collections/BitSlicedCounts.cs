using System.Numerics;

namespace Coterie.Algorithms.Collections;

/// <summary>
/// Counts for every number how many of some bit sets hold it, for 64 numbers at a time. Slice i holds bit i of all the counts
/// (a bit-sliced index: O'Neil and Quass, 1997).
/// </summary>
internal sealed class BitSlicedCounts
{
    private ulong[] _slices = new ulong[64];
    private ulong[] _sets = new ulong[16];
    private int _words;

    /// <summary>The number of slices.</summary>
    public int Depth { get; private set; }

    /// <summary>Makes all counts 0, and room for adding so many sets of so many words.</summary>
    public void Reset(int words, int mostSets)
    {
        _words = words;
        Depth = int.Log2(mostSets) + 1;
        Scratch.Zeroed(ref _slices, Depth * words);
    }

    public void Add(ReadOnlySpan<ulong> set)
    {
        Span<ulong> slices = _slices.AsSpan(0, Depth * _words);
        int word = 0;
        for (; word <= set.Length - Vector<ulong>.Count; word += Vector<ulong>.Count)
        {
            Vector<ulong> carry = new(set[word..]);
            for (int place = word; place < slices.Length; place += set.Length)
            {
                Vector<ulong> before = new(slices[place..]);
                (before ^ carry).CopyTo(slices[place..]);
                carry &= before;
            }
        }

        for (; word < set.Length; word++)
        {
            ulong carry = set[word];
            for (int place = word; place < slices.Length; place += set.Length)
            {
                ulong before = slices[place];
                slices[place] = before ^ carry;
                carry &= before;
            }
        }
    }

    /// <summary>The sum of the highest counts of so many members of a set, or of all if it has fewer.</summary>
    public long SumOfHighest(ReadOnlySpan<ulong> among, int wanted)
    {
        // From the highest bit down, each member is found to be surely among the highest, surely not, or still tied.
        Span<ulong> sure = Scratch.Zeroed(ref _sets, 2 * _words)[.._words];
        Span<ulong> tied = _sets.AsSpan(_words, _words);
        among.CopyTo(tied);
        long sum = 0;
        for (int bit = Depth - 1; bit >= 0; bit--)
        {
            ReadOnlySpan<ulong> slice = _slices.AsSpan(bit * _words, _words);
            int ahead = Bits.CountCommon(tied, slice);
            sum += (long)(Bits.CountCommon(sure, slice) + Math.Min(ahead, wanted)) << bit;
            if (ahead >= wanted)
            {
                Bits.Intersect(tied, slice, tied);
                continue;
            }

            wanted -= ahead;
            for (int word = 0; word < tied.Length; word++)
            {
                sure[word] |= tied[word] & slice[word];
                tied[word] &= ~slice[word];
            }
        }

        return sum;
    }
}
