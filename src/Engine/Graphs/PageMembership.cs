using System.Numerics;
using System.Runtime.CompilerServices;

namespace Coterie.Engine.Graphs;

/// <summary>
/// Which of 256 consecutive vertices have a row in a page of a <see cref="RowMap"/>: a bit set that also gives a member's rank
/// in constant time. Only the lowest eight bits of a vertex's number count.
/// </summary>
internal struct PageMembership
{
    public const int PageBits = 8;

    private FourWords _bits;

    // Byte n counts the members in the words before word n.
    private uint _countsBefore;

    public void Add(int vertex)
    {
        if (!Has(vertex))
        {
            _bits[WordOf(vertex)] |= 1UL << vertex;
            const uint OneInEachLaterByte = 0x01010100;
            _countsBefore += OneInEachLaterByte << (8 * WordOf(vertex));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Has(int vertex) => ((_bits[WordOf(vertex)] >> vertex) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int CountBefore(int vertex)
    {
        int inEarlierWords = (byte)(_countsBefore >> (8 * WordOf(vertex)));
        return inEarlierWords + BitOperations.PopCount(_bits[WordOf(vertex)] & ((1UL << vertex) - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WordOf(int vertex) => (vertex >> 6) & 3;

    [InlineArray(4)]
    private struct FourWords
    {
        private ulong _word;
    }
}
