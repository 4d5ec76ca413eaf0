using Coterie.Contracts.Storage;

namespace Coterie.Engine.Storage;

/// <summary>Keeps each block as an item of a record store.</summary>
public sealed class RecordBlocks(EnvelopeStore store) : IDurableBlocks
{
    private const int ReadsAtOnce = 32;

    public Task WriteAsync(ShardId shard, int first, Block[] blocks) =>
        Task.WhenAll(blocks.Select((block, i) => store.WriteOnceAsync(IDurableBlocks.KeyOf(shard, first + i), block.Bytes)));

    public async Task<Block[]> ReadAsync(ShardId shard, int[] indexes)
    {
        List<Block> blocks = [];
        long bytes = 0;
        foreach (int[] some in indexes.Chunk(ReadsAtOnce))
        {
            foreach (StoredItem? item in await Task.WhenAll(some.Select(index => store.ReadAsync(IDurableBlocks.KeyOf(shard, index)))))
            {
                if (item is null || bytes >= IDurableBlocks.BytesPerCall)
                {
                    return [.. blocks];
                }

                blocks.Add(new(item.Bytes));
                bytes += item.Bytes.Length;
            }
        }

        return [.. blocks];
    }

    public Task DeleteAsync(ShardId shard, int count) =>
        Task.WhenAll(Enumerable.Range(0, count).Select(block => store.DeleteAsync(IDurableBlocks.KeyOf(shard, block))));
}
