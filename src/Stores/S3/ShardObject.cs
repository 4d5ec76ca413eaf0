using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Stores.S3;

/// <summary>
/// The layout of an object, which holds consecutive blocks of a shard, and usually all of them. It has the length of its table,
/// the table of where each block ends, and the blocks. The table and each block are in an envelope, so any range can be checked.
/// </summary>
/// <param name="First">The index in the shard of its first block.</param>
/// <param name="Ends">Counted from <paramref name="BlocksStart"/>.</param>
internal sealed record ShardObject(ShardId Shard, int First, int BlocksStart, int[] Ends)
{
    public const string Folder = "shard/";

    /// <summary>The first so many bytes of an object hold its table.</summary>
    public const int LongestHead = sizeof(int) + Envelope.LongestHeader + (sizeof(int) * ColumnId.BlocksPerShard);

    public string Key => KeyOf(Shard, First);

    /// <summary>The index of the block after its last.</summary>
    public int End => First + Ends.Length;

    public static string FolderOf(ShardId shard) => $"{Folder}{shard.Key}/";

    public static string KeyOf(ShardId shard, int first) => $"{FolderOf(shard)}{first}";

    public static ArraySegment<byte> Pack(ShardId shard, int first, Block[] blocks)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(LongestHead + blocks.Sum(block => Envelope.LongestHeader + block.Bytes.Length));
        int[] ends = new int[blocks.Length];
        int written = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            ReadOnlyMemory<byte> envelope = Envelope.Seal(IDurableBlocks.KeyOf(shard, first + i), blocks[i].Bytes.Span);
            envelope.CopyTo(bytes.AsMemory(LongestHead + written));
            written += envelope.Length;
            ends[i] = written;
        }

        // The head goes at the end of the room that was left for it.
        ReadOnlyMemory<byte> table = Envelope.Seal(KeyOf(shard, first), MemoryMarshal.AsBytes(ends.AsSpan()));
        int start = LongestHead - table.Length - sizeof(int);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(start), table.Length);
        table.CopyTo(bytes.AsMemory(start + sizeof(int)));
        return new(bytes, start, LongestHead - start + written);
    }

    /// <summary>Leaves the stream at the first block.</summary>
    public static async Task<ShardObject> ReadHeadAsync(ShardId shard, int first, Stream stream, CancellationToken cancellation)
    {
        string key = KeyOf(shard, first);
        int length = BinaryPrimitives.ReadInt32LittleEndian(await TakeAsync(key, stream, sizeof(int), cancellation));
        if (length is <= 0 or > LongestHead)
        {
            throw Envelope.Damaged(key, "is damaged; restore it from a backup");
        }

        ReadOnlyMemory<byte> table = Envelope.Open(key, await TakeAsync(key, stream, length, cancellation));
        return new(shard, first, sizeof(int) + length, MemoryMarshal.Cast<byte, int>(table.Span).ToArray());
    }

    public bool Holds(int block) => block >= First && block < End;

    public int StartOf(int block) => block == First ? BlocksStart : EndOf(block - 1);

    public int EndOf(int block) => BlocksStart + Ends[block - First];

    /// <summary>The first of these blocks that it holds, as many as make one call.</summary>
    public int[] Limit(int[] indexes)
    {
        long bytes = 0;
        int count = 0;
        while (count < indexes.Length && Holds(indexes[count]) && bytes < IDurableBlocks.BytesPerCall)
        {
            bytes += EndOf(indexes[count]) - StartOf(indexes[count]);
            count++;
        }

        return indexes[..count];
    }

    /// <summary>Reads blocks by rising index, from a stream that is at the first of them, and passes over those between.</summary>
    public async Task<Block[]> ReadBlocksAsync(int[] indexes, Stream stream, CancellationToken cancellation)
    {
        List<Block> blocks = new(indexes.Length);
        for (int index = indexes[0]; blocks.Count < indexes.Length; index++)
        {
            // Each has an array of its own, so that the cache can drop them one by one.
            byte[] envelope = await TakeAsync(Key, stream, EndOf(index) - StartOf(index), cancellation);
            if (index == indexes[blocks.Count])
            {
                blocks.Add(new(Envelope.Open(IDurableBlocks.KeyOf(Shard, index), envelope)));
            }
        }

        return [.. blocks];
    }

    private static async Task<byte[]> TakeAsync(string key, Stream stream, int count, CancellationToken cancellation)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(count);
        int read = await stream.ReadAtLeastAsync(bytes, count, throwOnEndOfStream: false, cancellation);
        return read == count ? bytes : throw Envelope.Damaged(key, "is cut short; restore it from a backup");
    }
}
