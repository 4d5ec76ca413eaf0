using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Coterie.Algorithms.Collections;

/// <summary>Sets of small numbers, as spans of words.</summary>
internal static class Bits
{
    private const int WordsWorthVectors = 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has(this ReadOnlySpan<ulong> set, int bit) => ((set[bit >> 6] >> bit) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Include(this Span<ulong> set, int bit) => set[bit >> 6] |= 1UL << bit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Exclude(this Span<ulong> set, int bit) => set[bit >> 6] &= ~(1UL << bit);

    /// <summary>
    /// Includes the number if the condition holds, without a branch. That is faster where the condition cannot be predicted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void IncludeIf(this Span<ulong> set, bool condition, int bit) => set[bit >> 6] |= (condition ? 1UL : 0) << bit;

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
        if (Avx2.IsSupported && first.Length >= WordsWorthVectors)
        {
            return CountCommonByVectors(first, second);
        }

        int count = 0;
        for (int word = 0; word < first.Length; word++)
        {
            count += BitOperations.PopCount(first[word] & second[word]);
        }

        return count;
    }

    public static int Count(ReadOnlySpan<ulong> set) => CountCommon(set, set);

    public static void Intersect(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second, Span<ulong> result) =>
        Combine(first, second, 0, result);

    public static void Subtract(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second, Span<ulong> result) =>
        Combine(first, second, ulong.MaxValue, result);

    /// <summary>Renumbers the members of a set that are among the kept by their places there. The result must start empty.</summary>
    public static void Compress(ReadOnlySpan<ulong> set, ReadOnlySpan<ulong> kept, Span<ulong> result)
    {
        int place = 0;
        for (int word = 0; word < kept.Length; word++)
        {
            ulong packed = Bmi2.X64.IsSupported ? Bmi2.X64.ParallelBitExtract(set[word], kept[word]) : Pack(set[word], kept[word]);
            int count = BitOperations.PopCount(kept[word]);
            if (count > 0)
            {
                result[place >> 6] |= packed << place;
            }

            if ((place & 63) + count > 64)
            {
                result[(place >> 6) + 1] = packed >> (64 - (place & 63));
            }

            place += count;
        }
    }

    /// <summary>The members of the intersection, in rising order.</summary>
    public static CommonBits Common(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second) => new(first, second);

    public static CommonBits Members(ReadOnlySpan<ulong> set) => new(set, set);

    private static ulong Pack(ulong word, ulong kept)
    {
        ulong packed = 0;
        for (ulong left = word & kept; left != 0; left &= left - 1)
        {
            packed |= 1UL << BitOperations.PopCount(kept & (left - 1) & ~left);
        }

        return packed;
    }

    /// <param name="flip">All zeros to intersect with the second set, and all ones to intersect with its complement.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second, ulong flip, Span<ulong> result)
    {
        int word = 0;
        for (; word <= result.Length - Vector<ulong>.Count; word += Vector<ulong>.Count)
        {
            Vector<ulong> kept = new Vector<ulong>(second[word..]) ^ new Vector<ulong>(flip);
            (new Vector<ulong>(first[word..]) & kept).CopyTo(result[word..]);
        }

        for (; word < result.Length; word++)
        {
            result[word] = first[word] & (second[word] ^ flip);
        }
    }

    /// <summary>
    /// Looks up each half-byte's count with a shuffle (Muła, Kurz and Lemire, "Faster population counts using AVX2 instructions", 2018).
    /// </summary>
    private static int CountCommonByVectors(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second)
    {
        Vector256<byte> table = Vector256.Create(Vector128.Create((byte)0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
        Vector256<byte> low = Vector256.Create((byte)0x0F);
        Vector256<ulong> sums = Vector256<ulong>.Zero;
        ReadOnlySpan<Vector256<ulong>> firstVectors = MemoryMarshal.Cast<ulong, Vector256<ulong>>(first);
        ReadOnlySpan<Vector256<ulong>> secondVectors = MemoryMarshal.Cast<ulong, Vector256<ulong>>(second)[..firstVectors.Length];
        for (int i = 0; i < firstVectors.Length; i++)
        {
            Vector256<ulong> both = firstVectors[i] & secondVectors[i];
            Vector256<byte> counts = Avx2.Shuffle(table, both.AsByte() & low) + Avx2.Shuffle(table, (both >>> 4).AsByte() & low);
            sums += Avx2.SumAbsoluteDifferences(counts, Vector256<byte>.Zero).AsUInt64();
        }

        int count = 0;
        for (int word = firstVectors.Length * Vector256<ulong>.Count; word < first.Length; word++)
        {
            count += BitOperations.PopCount(first[word] & second[word]);
        }

        return count + (int)Vector256.Sum(sums);
    }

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
                _word++;
                if (_word >= _first.Length)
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
