using System.Numerics;
using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Merging;

/// <summary>All edges between two communities, as one.</summary>
internal struct Link
{
    /// <summary>0 once it has become part of another link, or of a community.</summary>
    public long Weight;

    /// <summary>That of <see cref="Other"/> when the link was last looked at. It may have grown since.</summary>
    public long OtherVolume;

    /// <summary>The end in whose tournament it plays.</summary>
    public int Owner;

    public int Other;

    /// <summary>Its place in that tournament.</summary>
    public int Slot;

    /// <summary>The one of its edges that wins ties, and stands for it.</summary>
    public int Edge;
}

/// <summary>Finds a link by its two ends, in either order. A link's ends must stay the same while it is in the table.</summary>
internal sealed class LinkTable
{
    private readonly Link[] _links;
    private readonly int[] _buckets;
    private readonly int[] _next;

    public LinkTable(Link[] links)
    {
        (_links, _next) = (links, LargeArrays.Uninitialized<int>(links.Length));
        _buckets = LargeArrays.Uninitialized<int>((int)Math.Clamp(BitOperations.RoundUpToPowerOf2((uint)links.Length), 1, 1 << 30));
        Array.Fill(_buckets, -1);
    }

    /// <summary>The link that is there for the same ends, or else this one, which is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FindOrAdd(int link)
    {
        long ends = EndsOf(link);
        ref int bucket = ref BucketOf(ends);
        for (int other = bucket; other >= 0; other = _next[other])
        {
            if (EndsOf(other) == ends)
            {
                return other;
            }
        }

        _next[link] = bucket;
        return bucket = link;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int link)
    {
        ref int pointer = ref BucketOf(EndsOf(link));
        while (pointer != link)
        {
            pointer = ref _next[pointer];
        }

        pointer = _next[link];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long EndsOf(int link) => ((long)Math.Min(_links[link].Owner, _links[link].Other) << 32) + Math.Max(_links[link].Owner, _links[link].Other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int BucketOf(long ends) => ref _buckets[(int)SplitMix.Hash(0, ends) & (_buckets.Length - 1)];
}
