using System.Numerics;
using System.Runtime.CompilerServices;

namespace Coterie.Algorithms.Collections;

/// <summary>The adjacency of a small graph, a bit set for each vertex, in reused memory.</summary>
internal sealed class BitMatrix
{
    private ulong[] _bits = new ulong[256];

    public int Count { get; private set; }

    /// <summary>The length of each row.</summary>
    public int Words { get; private set; }

    public Span<ulong> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _bits.AsSpan(row * Words, Words);
    }

    /// <summary>Leaves this many vertices and no edges.</summary>
    public void Reset(int count)
    {
        (Count, Words) = (count, (count + 63) >> 6);
        Scratch.Zeroed(ref _bits, checked(count * Words));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Link(int first, int second)
    {
        _bits[(first * Words) + (second >> 6)] |= 1UL << second;
        _bits[(second * Words) + (first >> 6)] |= 1UL << first;
    }
}

/// <summary>Sets of small numbers, as spans of words.</summary>
internal static class Bits
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has(this ReadOnlySpan<ulong> set, int bit) => ((set[bit >> 6] >> bit) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Include(this Span<ulong> set, int bit) => set[bit >> 6] |= 1UL << bit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Exclude(this Span<ulong> set, int bit) => set[bit >> 6] &= ~(1UL << bit);

    /// <summary>Includes all numbers below <paramref name="count"/>.</summary>
    public static void IncludeFirst(this Span<ulong> set, int count)
    {
        set[..(count >> 6)].Fill(ulong.MaxValue);
        if ((count & 63) != 0)
        {
            set[count >> 6] |= (1UL << count) - 1;
        }
    }

    /// <summary>The size of the intersection.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountCommon(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second)
    {
        int count = 0;
        for (int word = 0; word < first.Length; word++)
        {
            count += BitOperations.PopCount(first[word] & second[word]);
        }

        return count;
    }

    /// <summary>The members of the intersection, in rising order.</summary>
    public static CommonBits Common(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second) => new(first, second);

    public static CommonBits Members(ReadOnlySpan<ulong> set) => new(set, set);

    /// <summary>Reads a word at a time, so it does not see changes to the word that it is in.</summary>
    public ref struct CommonBits(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second)
    {
        private readonly ReadOnlySpan<ulong> _first = first;
        private readonly ReadOnlySpan<ulong> _second = second;
        private int _word = -1;
        private ulong _bits;

        public int Current { get; private set; }

        public readonly CommonBits GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (_bits == 0)
            {
                if (++_word >= _first.Length)
                {
                    return false;
                }

                _bits = _first[_word] & _second[_word];
            }

            Current = (_word << 6) + BitOperations.TrailingZeroCount(_bits);
            _bits &= _bits - 1;
            return true;
        }
    }
}
