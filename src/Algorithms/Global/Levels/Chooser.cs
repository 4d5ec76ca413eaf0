using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>Finds the community in which a vertex adds most to modularity. The choice does not depend on the order of its row. One thread owns it.</summary>
/// <param name="bounds">For Leiden's refinement, the communities within which vertices must stay.</param>
internal sealed class Chooser(LevelGraph graph, Partition partition, Enclosures? bounds, Tally tally)
{
    private const int LongestShortRow = 64;

    private readonly RowStore _rows = graph.Rows;
    private readonly long[] _strengths = graph.Strengths;
    private readonly int[] _labels = partition.Labels;
    private readonly long[] _volumes = partition.Volumes;
    private readonly byte[] _capped = partition.CappedVolumes;
    private readonly int[] _seen = new int[2 * LongestShortRow];
    private readonly int[] _counts = new int[2 * LongestShortRow];

    /// <summary>False if the vertex is best where it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryChoose(int vertex, long seed, out Move move)
    {
        Row row = _rows[vertex];
        (long strength, int own) = (_strengths[vertex], _labels[vertex]);
        Best best = new() { Label = own, Own = own, Seed = seed + vertex, Pull = partition.PullOn(strength) };
        long ownLinks;
        if (row.Weights == WeightWords.None && row.Targets.Length <= LongestShortRow)
        {
            // A vertex that is being refined is alone.
            (int length, ownLinks) = bounds is null
                ? (row.Targets.Length, Gather(row.Targets, own))
                : (GatherWithin(row.Targets, bounds.LabelsOpenTo(vertex)), 0);
            best.Start(ownLinks, _volumes[own] - strength, partition.LeastGainOf(strength));
            if (length - ownLinks >= best.Score)
            {
                ConsiderGathered(length, ref best);
            }
        }
        else
        {
            if (bounds is null)
            {
                tally.Add(row, _labels);
            }
            else
            {
                tally.AddWithin(row, _labels, bounds.LabelsOpenTo(vertex));
            }

            ownLinks = tally[own];
            best.Start(ownLinks, _volumes[own] - strength, partition.LeastGainOf(strength));
            for (int place = 0; place < tally.Count; place++)
            {
                (int label, long links) = tally.Take(place);
                Consider(label, links, ref best);
            }

            tally.Reset();
        }

        move = new(vertex, best.Label, best.Links - ownLinks);
        return best.Label != own;
    }

    /// <summary>Notes the neighbours' labels, and counts those that are <paramref name="own"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Gather(ReadOnlySpan<int> targets, int own)
    {
        (int[] labels, int[] seen, int count) = (_labels, _seen, 0);
        for (int i = 0; i < targets.Length; i++)
        {
            count += (int)((uint)(((seen[i] = labels[targets[i]]) ^ own) - 1) >> 31);
        }

        return count;
    }

    /// <summary>Notes the neighbours' labels that are in the range, and returns how many they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int GatherWithin(ReadOnlySpan<int> targets, LabelRange range)
    {
        (int[] labels, int[] seen, int length) = (_labels, _seen, 0);
        foreach (int target in targets)
        {
            length += range.CountOf(seen[length] = labels[target]);
        }

        return length;
    }

    /// <summary>In a short row, comparing all pairs of labels eight at a time costs less than a table's cache misses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ConsiderGathered(int length, ref Best best)
    {
        ReadOnlySpan<int> seen = _seen.AsSpan(0, length);
        Vector256<int> own = Vector256.Create(best.Own), most = Vector256<int>.Zero;
        own.CopyTo(_seen, length);
        for (int start = 0; start < length; start += Vector256<int>.Count)
        {
            Vector256<int> some = Vector256.Create(_seen, start), counts = Vector256<int>.Zero;

            // The first of equal labels gets their full count, and that is all that matters.
            foreach (int label in seen[start..])
            {
                counts -= Vector256.Equals(some, Vector256.Create(label));
            }

            counts = Vector256.AndNot(counts, Vector256.Equals(some, own));
            counts.CopyTo(_counts, start);
            most = Vector256.Max(most, counts);
        }

        // The commonest labels go first, and usually rule out the rest.
        Vector128<int> half = Vector128.Max(most.GetLower(), most.GetUpper());
        half = Vector128.Max(half, Vector128.Shuffle(half, Vector128.Create(2, 3, 0, 1)));
        for (int links = Math.Max(half[0], half[1]); links > 0 && links >= best.Score; links--)
        {
            ulong places = 0;
            for (int start = 0; start < length; start += Vector256<int>.Count)
            {
                places |= (ulong)Vector256.Equals(Vector256.Create(_counts, start), Vector256.Create(links)).ExtractMostSignificantBits() << start;
            }

            for (; places != 0; places &= places - 1)
            {
                Consider(seen[System.Numerics.BitOperations.TrailingZeroCount(places)], links, ref best);
            }
        }
    }

    // A score is at most the links, so most labels are ruled out without a look at their volume.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(int label, long links, ref Best best)
    {
        if (links >= best.Score && label != best.Own)
        {
            long volume = _capped[label];
            double score = links - (best.Pull * volume);
            score = volume < byte.MaxValue || score < best.Score ? score : links - (best.Pull * _volumes[label]);
            if (score > best.Score || (score == best.Score && best.Links > 0 && best.Label != best.Own && best.LosesTieTo(label)))
            {
                (best.Score, best.Label, best.Links) = (score, label, links);
            }
        }
    }

    private struct Best
    {
        public double Score;
        public double Pull;
        public long Links;
        public long Seed;
        public int Label;
        public int Own;

        /// <summary>The score to beat is that of staying, or that of starting a community, which is 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Start(long ownLinks, long othersVolume, double leastGain)
        {
            (Score, Links) = (ownLinks - (Pull * othersVolume) + leastGain, ownLinks);
            if (Score < 0)
            {
                (Score, Label, Links) = (0, Move.Alone, 0);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly bool LosesTieTo(int label) => SplitMix.Hash(Seed, label) < SplitMix.Hash(Seed, Label);
    }
}
