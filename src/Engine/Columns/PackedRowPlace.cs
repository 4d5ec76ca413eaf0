using System.Runtime.CompilerServices;

namespace Coterie.Engine.Columns;

/// <summary>
/// Where a row of a <see cref="ResidentColumn"/> lies. Its block, start and length share one word, so that they are published
/// atomically and cost one cache miss. Blocks count from 1, which leaves the word 0 for a row that is not loaded.
/// </summary>
internal readonly record struct PackedRowPlace(ulong Word)
{
    public const int MostBlocks = (1 << (64 - BlockShift)) - 1;

    private const int LengthBits = 27;
    private const int StartBits = 15;
    private const int BlockShift = LengthBits + StartBits;
    private const int CacheLineBytes = 64;

    public bool IsEmpty => Word == 0;

    public int Block => (int)(Word >> BlockShift);

    public int Start => (int)(Word >> LengthBits) & ((1 << StartBits) - 1);

    public int Length => (int)Word & ((1 << LengthBits) - 1);

    public static PackedRowPlace Of(int block, int start, int length) =>
        new(((ulong)(uint)block << BlockShift) | ((ulong)(uint)start << LengthBits) | (uint)length);

    /// <summary>Starts loading the row's first two cache lines, so that the cache misses of several rows overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(byte[][] blocks)
    {
        byte[] block = blocks[Block];
        Algorithms.Collections.Prefetch.Element(block, Start);
        Algorithms.Collections.Prefetch.Element(block, Start + CacheLineBytes);
    }
}
