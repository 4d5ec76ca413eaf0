using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Columns;

/// <summary>Keeps each block as an item of a record store. Blocks that rows are read from stay in the cache.</summary>
public sealed class RecordBlockStore(EnvelopeStore store, BlockCache cache, Instruments instruments) : IBlockStore
{
    public Task WriteAsync(ShardId shard, int first, Block[] blocks) =>
        Task.WhenAll(blocks.Select((block, i) => store.WriteOnceAsync(ShardReads.KeyOf(shard, first + i), block.Bytes)));

    /// <summary>These are not cached here, since the caller keeps them itself.</summary>
    public Task<Block[]> ReadBlocksAsync(ShardId shard, int first, int count) =>
        ShardReads.ReadBlocksAsync(first, count, block => ReadAsync(shard, block));

    public Task<Block> ReadRowsAsync(ShardId shard, RowPlace[] places) =>
        ShardReads.ReadRowsAsync(places, block => ReadThroughCacheAsync(shard, block));

    public Task DeleteAsync(ShardId shard, int count)
    {
        cache.Forget(shard.Column);
        return Task.WhenAll(Enumerable.Range(0, count).Select(block => store.DeleteAsync(ShardReads.KeyOf(shard, block))));
    }

    private async Task<Block> ReadThroughCacheAsync(ShardId shard, int index)
    {
        int indexInColumn = (shard.Number * ColumnId.BlocksPerShard) + index;
        if (cache.Find(shard.Column, indexInColumn) is Block block)
        {
            instruments.CacheHits?.Add(1);
            return block;
        }

        block = await ReadAsync(shard, index);
        cache.Add(shard.Column, indexInColumn, block, block.Bytes.Length);
        return block;
    }

    private async Task<Block> ReadAsync(ShardId shard, int index)
    {
        instruments.CacheMisses?.Add(1);
        StoredItem item = await store.ReadAsync(ShardReads.KeyOf(shard, index)) ?? throw ShardReads.Missing(shard, index);
        return new(item.Bytes);
    }
}
