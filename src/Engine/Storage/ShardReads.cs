using Coterie.Contracts.Storage;

namespace Coterie.Engine.Storage;

/// <summary>What the implementations of <see cref="IBlockStore"/> share.</summary>
internal static class ShardReads
{
    private const int ReplyBytes = 4 << 20;
    private const int BlocksAtOnce = 64;

    public static CoterieException Missing(ShardId shard, int block) => Envelope.Damaged(IDurableBlocks.KeyOf(shard, block), "is missing");

    /// <param name="read">Gives all the blocks with these indexes.</param>
    public static async Task<Block> ReadRowsAsync(RowPlace[] places, Func<int[], Task<Block[]>> read)
    {
        BlockBuilder rows = new();
        foreach (IGrouping<int, RowPlace>[] some in places.GroupBy(place => place.Block).Chunk(BlocksAtOnce))
        {
            Block[] blocks = await read(Array.ConvertAll(some, group => group.Key));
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
