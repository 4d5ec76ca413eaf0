using Coterie.Contracts.Storage;

namespace Coterie.Engine.Storage;

/// <summary>The two reads of <see cref="IBlockStore"/>, for a store that fetches one block at a time.</summary>
internal static class ShardReads
{
    private const int ReplyBytes = 4 << 20;
    private const int ReadsAtOnce = 32;

    public static string KeyOf(ShardId shard, int block) => $"shard/{shard.Key}/block-{block}";

    public static CoterieException Missing(ShardId shard, int block) => Envelope.Damaged(KeyOf(shard, block), "is missing");

    public static async Task<Block[]> ReadBlocksAsync(int first, int count, Func<int, Task<Block>> read)
    {
        List<Block> blocks = [];
        long bytes = 0;
        foreach (int[] some in Enumerable.Range(first, count).Chunk(ReadsAtOnce))
        {
            foreach (Block block in await Task.WhenAll(some.Select(read)))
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

    public static async Task<Block> ReadRowsAsync(RowPlace[] places, Func<int, Task<Block>> read)
    {
        BlockBuilder rows = new();
        foreach (IGrouping<int, RowPlace>[] some in places.GroupBy(place => place.Block).Chunk(ReadsAtOnce))
        {
            Block[] blocks = await Task.WhenAll(some.Select(group => read(group.Key)));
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
}
