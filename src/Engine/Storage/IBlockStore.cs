using Coterie.Contracts.Storage;

namespace Coterie.Engine.Storage;

/// <summary>
/// Keeps blocks, which never change, by shard. A read answers the first part of what is asked: at least one block or row,
/// and no more than a few megabytes.
/// </summary>
public interface IBlockStore
{
    /// <summary>Returns when the blocks are durable. Writing the same blocks again is harmless.</summary>
    Task WriteAsync(ShardId shard, int first, Block[] blocks);

    Task<Block[]> ReadBlocksAsync(ShardId shard, int first, int count);

    /// <summary>The rows at these places, as a new block. This is for columns that are too large to keep whole in the cache.</summary>
    Task<Block> ReadRowsAsync(ShardId shard, RowPlace[] places);

    /// <summary>Deletes those of the first so many blocks that exist.</summary>
    Task DeleteAsync(ShardId shard, int count);
}

public static class BlockStoreExtensions
{
    /// <summary>Some of the blocks from <paramref name="block"/> to just before <paramref name="end"/>, all from one shard.</summary>
    public static Task<Block[]> ReadBlocksAsync(this IBlockStore store, ColumnId column, int block, int end)
    {
        (int shard, int first) = Math.DivRem(block, ColumnId.BlocksPerShard);
        return store.ReadBlocksAsync(column.Shard(shard), first, Math.Min(end - block, ColumnId.BlocksPerShard - first));
    }

    /// <summary>All blocks from <paramref name="block"/> to just before <paramref name="end"/>, fetched as they are needed.</summary>
    public static async IAsyncEnumerable<Block> ScanAsync(this IBlockStore store, ColumnId column, int block, int end)
    {
        while (block < end)
        {
            foreach (Block next in await store.ReadBlocksAsync(column, block, end))
            {
                yield return next;
                block++;
            }
        }
    }

    public static async Task DeleteAsync(this IBlockStore store, BlockWrite write)
    {
        foreach ((string name, int blocks) in write.MostBlocks)
        {
            ColumnId column = new(write.Id, name);
            for (int first = 0; first < blocks; first += ColumnId.BlocksPerShard)
            {
                await store.DeleteAsync(column.Shard(first / ColumnId.BlocksPerShard), Math.Min(ColumnId.BlocksPerShard, blocks - first));
            }
        }
    }
}
