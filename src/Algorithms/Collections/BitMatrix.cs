using System.Runtime.CompilerServices;

namespace Coterie.Algorithms.Collections;

/// <summary>The adjacency of a small graph, a bit set for each vertex, in reused memory.</summary>
internal sealed class BitMatrix
{
    private ulong[] _bits = new ulong[256];
    private int[] _numbers = [];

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

    /// <summary>Becomes the part of another graph that joins these vertices, which are numbered in this order.</summary>
    /// <param name="kept">The same vertices as a set.</param>
    public void Extract(BitMatrix whole, ReadOnlySpan<int> vertices, ReadOnlySpan<ulong> kept)
    {
        Reset(vertices.Length);
        Scratch.Reserve(ref _numbers, whole.Count);
        for (int i = 0; i < vertices.Length; i++)
        {
            _numbers[vertices[i]] = i;
        }

        for (int i = 0; i < vertices.Length; i++)
        {
            Span<ulong> row = this[i];
            foreach (int neighbour in Bits.Common(whole[vertices[i]], kept))
            {
                row.Include(_numbers[neighbour]);
            }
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
