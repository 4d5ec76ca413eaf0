using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Storage;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Coterie.Grains.Shards;

/// <summary>Owns one shard, whose <see cref="ShardId.Key"/> is the key. See <see cref="IBlockStore"/>.</summary>
[Alias("coterie.shard")]
internal interface IShardGrain : IGrainWithStringKey
{
    [Alias("write")]
    Task WriteAsync(int first, [Immutable] Block[] blocks);

    [Alias("read-blocks")]
    Task<Block[]> ReadBlocksAsync(int first, int count);

    [Alias("read-rows")]
    Task<Block> ReadRowsAsync([Immutable] RowPlace[] places);

    [Alias("delete")]
    Task DeleteAsync(int count);
}

/// <summary>Only the silo of this grain reads the shard from the store and caches its blocks, so the silos' caches add up.</summary>
[GrainType("shard"), Reentrant, HashBasedPlacement]
internal sealed class ShardGrain(IGrainContext context, CachedBlockStore store) : Grain, IShardGrain
{
    private readonly ShardId _shard = ShardId.Parse(context.GrainId.Key.ToString()!);

    public Task WriteAsync(int first, Block[] blocks) => store.WriteAsync(_shard, first, blocks);

    public Task<Block[]> ReadBlocksAsync(int first, int count) => store.ReadBlocksAsync(_shard, first, count);

    public Task<Block> ReadRowsAsync(RowPlace[] places) => store.ReadRowsAsync(_shard, places);

    public async Task DeleteAsync(int count)
    {
        await store.DeleteAsync(_shard, count);
        DeactivateOnIdle();
    }
}

/// <summary>The block store of an engine in a cluster: each call goes to the grain of its shard.</summary>
internal sealed class ShardedBlockStore(IGrainFactory grains) : IBlockStore
{
    public Task WriteAsync(ShardId shard, int first, Block[] blocks) => GrainOf(shard).WriteAsync(first, blocks);

    public Task<Block[]> ReadBlocksAsync(ShardId shard, int first, int count) => GrainOf(shard).ReadBlocksAsync(first, count);

    public Task<Block> ReadRowsAsync(ShardId shard, RowPlace[] places) => GrainOf(shard).ReadRowsAsync(places);

    public Task DeleteAsync(ShardId shard, int count) => GrainOf(shard).DeleteAsync(count);

    private IShardGrain GrainOf(ShardId shard) => grains.GetGrain<IShardGrain>(shard.Key);
}
