using System.Numerics;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// A 15-bit hash of each vertex's edges. A result keeps them, so that a later job sees where the graph has changed without the old
/// version, which may be gone. One change in 32,768 goes unseen, and no guarantee rests on seeing it.
/// </summary>
/// <param name="earlierNumbers">For each vertex, its number in an earlier result, if they differ.</param>
internal sealed class Fingerprints(int[]? earlierNumbers = null)
{
    /// <summary>The sixteenth bit, which says that a vertex has changed since its community was last refined.</summary>
    public const ushort Dirty = 1 << HashBits;

    private const int HashBits = 15;

    private int _first;

    /// <summary>Those of this worker's vertices, and after <see cref="Gather"/> those of all.</summary>
    public ushort[] Current { get; private set; } = [];

    /// <summary>The same with each neighbour under its earlier number, to compare with those of the earlier result.</summary>
    public ushort[] InEarlierNumbers { get; private set; } = [];

    public void Begin(int first, int end)
    {
        _first = first;
        Current = LargeArrays.Uninitialized<ushort>(end - first);
        InEarlierNumbers = earlierNumbers is null ? Current : LargeArrays.Uninitialized<ushort>(end - first);
    }

    public void Add(int vertex, ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights)
    {
        Current[vertex - _first] = Hash(neighbours, weights, null);
        if (earlierNumbers is not null)
        {
            InEarlierNumbers[vertex - _first] = Hash(neighbours, weights, earlierNumbers);
        }
    }

    public void Gather(Team team)
    {
        Current = team.Gather(Current);
        InEarlierNumbers = earlierNumbers is null ? Current : team.Gather(InEarlierNumbers);
    }

    // Both numberings are in name order, so a row has the same order in each.
    private static ushort Hash(ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights, int[]? numbers)
    {
        uint hash = uint.MaxValue;
        for (int i = 0; i < neighbours.Length; i++)
        {
            hash = BitOperations.Crc32C(hash, (uint)(numbers is null ? neighbours[i] : numbers[neighbours[i]]));

            // A weight of 1 counts as none, since an edit may give a graph its first weights.
            if (!weights.IsEmpty && weights[i] != 1)
            {
                hash = BitOperations.Crc32C(hash, BitConverter.DoubleToUInt64Bits(weights[i]));
            }
        }

        return (ushort)(FibonacciHash.Of((int)hash) >> (32 - HashBits));
    }
}
