using System.Numerics;
using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Merging;

/// <summary>All edges between two communities, as one.</summary>
internal struct CommunityPair
{
    /// <summary>0 once it has become part of another pair, or of a community.</summary>
    public long Weight;

    /// <summary>That of <see cref="Other"/> when the pair was last looked at. It may have grown since.</summary>
    public long OtherVolume;

    /// <summary>The end in whose tournament it plays.</summary>
    public int Owner;

    public int Other;

    /// <summary>Its place in that tournament.</summary>
    public int Slot;

    /// <summary>The one of its edges that wins ties, and stands for it.</summary>
    public int Edge;
}

/// <summary>Finds a pair by its two ends, in either order. A pair's ends must stay the same while it is in the table.</summary>
internal sealed class PairTable
{
    private readonly CommunityPair[] _pairs;
    private readonly int[] _buckets;
    private readonly int[] _next;

    public PairTable(CommunityPair[] pairs)
    {
        _pairs = pairs;
        _next = LargeArrays.Uninitialized<int>(pairs.Length);
        _buckets = LargeArrays.Uninitialized<int>(
            (int)Math.Clamp(BitOperations.RoundUpToPowerOf2((uint)pairs.Length), 1, 1 << 30));
        Array.Fill(_buckets, -1);
    }

    /// <summary>The pair that is there for the same ends, or else this one, which is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FindOrAdd(int pair)
    {
        long ends = EndsOf(pair);
        ref int bucket = ref BucketOf(ends);
        for (int other = bucket; other >= 0; other = _next[other])
        {
            if (EndsOf(other) == ends)
            {
                return other;
            }
        }

        _next[pair] = bucket;
        bucket = pair;
        return pair;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int pair)
    {
        ref int pointer = ref BucketOf(EndsOf(pair));
        while (pointer != pair)
        {
            pointer = ref _next[pointer];
        }

        pointer = _next[pair];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long EndsOf(int pair) =>
        ((long)Math.Min(_pairs[pair].Owner, _pairs[pair].Other) << 32) + Math.Max(_pairs[pair].Owner, _pairs[pair].Other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int BucketOf(long ends) => ref _buckets[(int)SplitMix.Hash(0, ends) & (_buckets.Length - 1)];
}
