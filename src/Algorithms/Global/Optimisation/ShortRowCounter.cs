using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// Counts how often each label occurs among the neighbours in a short row without weights. It compares all pairs of labels,
/// eight at a time, which costs less than the cache misses of a table. One thread owns it.
/// </summary>
internal readonly struct ShortRowCounter()
{
    /// <summary>The places of a row must fit the bits of one word.</summary>
    public const int LongestRow = 64;

    private readonly int[] _labels = new int[2 * LongestRow];
    private readonly int[] _counts = new int[2 * LongestRow];

    public static bool Suits(Row row) => row.Length <= LongestRow && row.Weights == WeightWords.None;

    /// <summary>Reads the neighbours' labels, and returns how many of them are <paramref name="own"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(ReadOnlySpan<int> neighbours, int[] labelOf, int own)
    {
        int[] labels = _labels;
        int count = 0;
        for (int i = 0; i < neighbours.Length; i++)
        {
            int label = labelOf[neighbours[i]];
            labels[i] = label;
            count += label == own ? 1 : 0;
        }

        return count;
    }

    /// <summary>Reads those of the neighbours' labels that are in the range, and returns how many they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadWithin(ReadOnlySpan<int> neighbours, int[] labelOf, LabelRange range)
    {
        int[] labels = _labels;
        int length = 0;
        foreach (int neighbour in neighbours)
        {
            // Every label is written and only some are kept, because a branch on the range could not be predicted.
            int label = labelOf[neighbour];
            labels[length] = label;
            length += range.Contains(label) ? 1 : 0;
        }

        return length;
    }

    /// <summary>Counts the labels that were read, except <paramref name="own"/>, and returns the highest count.</summary>
    public int CountOthers(int length, int own)
    {
        ReadOnlySpan<int> labels = _labels.AsSpan(0, length);
        Vector256<int> ownLabel = Vector256.Create(own);
        Vector256<int> highest = Vector256<int>.Zero;

        // The last vector is filled up with the label that does not count.
        ownLabel.CopyTo(_labels, length);
        for (int start = 0; start < length; start += Vector256<int>.Count)
        {
            Vector256<int> eight = Vector256.Create(_labels, start);
            Vector256<int> counts = Vector256<int>.Zero;
            foreach (int label in labels[start..])
            {
                // A comparison gives −1 where it holds.
                counts -= Vector256.Equals(eight, Vector256.Create(label));
            }

            counts = Vector256.AndNot(counts, Vector256.Equals(eight, ownLabel));
            counts.CopyTo(_counts, start);
            highest = Vector256.Max(highest, counts);
        }

        Vector128<int> four = Vector128.Max(highest.GetLower(), highest.GetUpper());
        Vector128<int> two = Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Math.Max(two[0], two[1]);
    }

    /// <summary>
    /// The labels that <see cref="CountOthers"/> has counted this often. A label may come more than once, and also under
    /// counts below its true one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LabelsAtPlaces LabelsWithCount(int count, int length)
    {
        ulong places = 0;
        for (int start = 0; start < length; start += Vector256<int>.Count)
        {
            Vector256<int> matches = Vector256.Equals(Vector256.Create(_counts, start), Vector256.Create(count));
            places |= (ulong)matches.ExtractMostSignificantBits() << start;
        }

        return new(_labels, places);
    }

    /// <summary>Lists the labels whose places are the set bits of a word.</summary>
    public struct LabelsAtPlaces(int[] labels, ulong places)
    {
        public int Current { get; private set; }

        public readonly LabelsAtPlaces GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (places == 0)
            {
                return false;
            }

            Current = labels[BitOperations.TrailingZeroCount(places)];
            places &= places - 1;
            return true;
        }
    }
}
