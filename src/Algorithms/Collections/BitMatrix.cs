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
        Count = count;
        Words = (count + 63) / 64;
        Scratch.Zeroed(ref _bits, checked(count * Words));
    }

    /// <summary>Becomes the part of another graph that joins these vertices, which keep their order.</summary>
    public void Extract(BitMatrix whole, ReadOnlySpan<ulong> kept)
    {
        Reset(Bits.Count(kept));
        int row = 0;
        foreach (int vertex in Bits.Members(kept))
        {
            Bits.Compress(whole[vertex], kept, this[row++]);
        }
    }

    public void Unlink(int first, int second)
    {
        this[first].Exclude(second);
        this[second].Exclude(first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Link(int first, int second)
    {
        _bits[(first * Words) + (second >> 6)] |= 1UL << second;
        _bits[(second * Words) + (first >> 6)] |= 1UL << first;
    }
}
