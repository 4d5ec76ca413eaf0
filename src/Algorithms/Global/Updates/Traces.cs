using System.Numerics;
using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Updates;

/// <summary>
/// A 15-bit hash of each vertex's edges. A result keeps them, so that a later job sees where the graph has changed without the old version,
/// which may be gone. One change in 32,768 goes unseen, and no guarantee rests on seeing it.
/// </summary>
/// <param name="earlierNumbers">For each vertex, its number in an earlier result, if they differ.</param>
internal sealed class Traces(int[]? earlierNumbers = null)
{
    /// <summary>The bit that says that a vertex has changed since its community was last taken apart.</summary>
    public const ushort Worn = 1 << 15;

    private int _first;

    /// <summary>This worker's share, and after <see cref="Gather"/> those of all vertices.</summary>
    public ushort[] Now { get; private set; } = [];

    /// <summary>The same in the earlier numbering.</summary>
    public ushort[] AsBefore { get; private set; } = [];

    public void Begin(int first, int end)
    {
        (_first, Now) = (first, LargeArrays.Uninitialized<ushort>(end - first));
        AsBefore = earlierNumbers is null ? Now : LargeArrays.Uninitialized<ushort>(end - first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(int vertex, ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights)
    {
        Now[vertex - _first] = Hash(neighbours, weights, null);
        if (earlierNumbers is not null)
        {
            AsBefore[vertex - _first] = Hash(neighbours, weights, earlierNumbers);
        }
    }

    public void Gather(Team team)
    {
        Now = team.Gather(Now);
        AsBefore = earlierNumbers is null ? Now : team.Gather(AsBefore);
    }

    // Both numberings are in name order, so a row has the same order in each. A weight of 1 counts as none, since a graph may gain weights.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ushort Hash(ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights, int[]? numbers)
    {
        uint hash = uint.MaxValue;
        for (int i = 0; i < neighbours.Length; i++)
        {
            hash = BitOperations.Crc32C(hash, (uint)(numbers is null ? neighbours[i] : numbers[neighbours[i]]));
            hash = weights.IsEmpty || weights[i] == 1 ? hash : BitOperations.Crc32C(hash, BitConverter.DoubleToUInt64Bits(weights[i]));
        }

        return (ushort)((hash * 0x9E3779B1) >> 17);
    }
}
