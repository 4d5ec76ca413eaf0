using Coterie.Grains.Storage;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Coterie.Grains.Graphs;

/// <summary>Owns a run of one column's blocks, which it numbers from 0. Reads answer the first of what is asked, up to a few MB.</summary>
[Alias("coterie.shard")]
internal interface IShardGrain : IGrainWithStringKey
{
    [Alias("write")]
    Task WriteAsync(int first, [Immutable] Block[] blocks);

    /// <summary>For a silo that keeps the blocks itself. The shard does not cache them.</summary>
    [Alias("read-blocks")]
    Task<Block[]> ReadBlocksAsync(int first, int count);

    /// <summary>The rows at these places, as a new block.</summary>
    [Alias("read-rows")]
    Task<Block> ReadRowsAsync([Immutable] RowPlace[] places);

    [Alias("delete")]
    Task DeleteAsync(int count);
}

[GenerateSerializer, Immutable, Alias("coterie.row-place")]
internal readonly record struct RowPlace([property: Id(0)] int Block, [property: Id(1)] int Row);

[GrainType("shard"), Reentrant, HashBasedPlacement]
internal sealed class ShardGrain(Store store, BlockCache cache, Instruments instruments) : Grain, IShardGrain
{
    private const int ReplyBytes = 4 << 20;
    private const int ReadsAtOnce = 32;

    private ColumnId _column;
    private int _firstBlock;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        (_column, int shard) = ColumnId.ParseShardKey(this.GetPrimaryKeyString());
        _firstBlock = shard * ColumnId.BlocksPerShard;
        return Task.CompletedTask;
    }

    public Task WriteAsync(int first, Block[] blocks) => Task.WhenAll(blocks.Select((block, i) => store.WriteOnceAsync(Key(first + i), block.Bytes)));

    public async Task<Block[]> ReadBlocksAsync(int first, int count)
    {
        List<Block> blocks = [];
        long bytes = 0;
        foreach (int[] some in Enumerable.Range(first, count).Chunk(ReadsAtOnce))
        {
            foreach (Block block in await Task.WhenAll(some.Select(ReadAsync)))
            {
                if (bytes >= ReplyBytes)
                {
                    return [.. blocks];
                }

                blocks.Add(block);
                bytes += block.Bytes.Length;
            }
        }

        return [.. blocks];
    }

    public async Task<Block> ReadRowsAsync(RowPlace[] places)
    {
        BlockBuilder rows = new();
        foreach (IGrouping<int, RowPlace>[] some in places.GroupBy(place => place.Block).Chunk(ReadsAtOnce))
        {
            Block[] blocks = await Task.WhenAll(some.Select(group => ReadThroughCacheAsync(group.Key)));
            for (int i = 0; i < blocks.Length; i++)
            {
                foreach (RowPlace place in some[i])
                {
                    if (rows.Size >= ReplyBytes)
                    {
                        return rows.Build();
                    }

                    rows.Add(blocks[i][place.Row].Span);
                }
            }
        }

        return rows.Build();
    }

    public async Task DeleteAsync(int count)
    {
        cache.Forget(_column);
        await Task.WhenAll(Enumerable.Range(0, count).Select(block => store.DeleteAsync(Key(block))));
        DeactivateOnIdle();
    }

    private StoreKey Key(int block) => new(this.GetGrainId(), $"block-{block}");

    private async Task<Block> ReadThroughCacheAsync(int index)
    {
        if (cache.Find(_column, _firstBlock + index) is Block block)
        {
            instruments.CacheHits.Add(1);
            return block;
        }

        block = await ReadAsync(index);
        cache.Add(_column, _firstBlock + index, block, block.Bytes.Length);
        return block;
    }

    private async Task<Block> ReadAsync(int block)
    {
        instruments.CacheMisses.Add(1);
        return await store.ReadAsync(Key(block)) is (var payload, not null) ? new(payload) : throw Envelope.Damaged(Key(block).ToString(), "is missing");
    }
}
