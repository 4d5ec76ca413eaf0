using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Columns;

/// <summary>Durable blocks behind the cache, in which those that rows are read from stay.</summary>
public sealed class CachedBlockStore(IDurableBlocks durable, BlockCache cache, Instruments instruments) : IBlockStore
{
    public Task WriteAsync(ShardId shard, int first, Block[] blocks) => durable.WriteAsync(shard, first, blocks);

    /// <summary>These are not cached here, since the caller keeps them itself.</summary>
    public Task<Block[]> ReadBlocksAsync(ShardId shard, int first, int count) => ReadAsync(shard, [.. Enumerable.Range(first, count)]);

    public Task<Block> ReadRowsAsync(ShardId shard, RowPlace[] places) =>
        ShardReads.ReadRowsAsync(places, indexes => ReadThroughCacheAsync(shard, indexes));

    public Task DeleteAsync(ShardId shard, int count)
    {
        cache.Forget(shard.Column);
        return durable.DeleteAsync(shard, count);
    }

    private async Task<Block[]> ReadThroughCacheAsync(ShardId shard, int[] indexes)
    {
        int firstInColumn = shard.Number * ColumnId.BlocksPerShard;
        Block[] blocks = new Block[indexes.Length];
        Queue<int> missing = [];
        for (int i = 0; i < indexes.Length; i++)
        {
            if (cache.Find(shard.Column, firstInColumn + indexes[i]) is Block block)
            {
                blocks[i] = block;
            }
            else
            {
                missing.Enqueue(i);
            }
        }

        instruments.CacheHits?.Add(indexes.Length - missing.Count);
        while (missing.Count > 0)
        {
            foreach (Block block in await ReadAsync(shard, [.. missing.Select(i => indexes[i])]))
            {
                int i = missing.Dequeue();
                blocks[i] = block;
                cache.Add(shard.Column, firstInColumn + indexes[i], block, block.Bytes.Length);
            }
        }

        return blocks;
    }

    private async Task<Block[]> ReadAsync(ShardId shard, int[] indexes)
    {
        Block[] blocks = await durable.ReadAsync(shard, indexes);
        instruments.CacheMisses?.Add(blocks.Length);
        return blocks.Length > 0 ? blocks : throw ShardReads.Missing(shard, indexes[0]);
    }
}
