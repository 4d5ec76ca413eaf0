namespace Coterie.Grains.Graphs;

/// <summary>Names a column: the write that made it, which is never repeated, and its name within that write.</summary>
internal readonly record struct ColumnId(Guid Write, string Name)
{
    /// <summary>With <see cref="Block.TargetBytes"/>, this makes a shard about 4 MB.</summary>
    public const int BlocksPerShard = 256;

    public static (ColumnId Column, int Shard) ParseShardKey(string key) =>
        key.Split('/') is [var write, var name, var shard] ? (new(Guid.Parse(write), name), int.Parse(shard, provider: null)) : throw new FormatException(key);

    public IShardGrain Shard(IGrainFactory grains, int shard) => grains.GetGrain<IShardGrain>($"{Write:N}/{Name}/{shard}");

    /// <summary>Some of the blocks from <paramref name="block"/> to just before <paramref name="end"/>: at least one, and all from one shard.</summary>
    public Task<Block[]> ReadBlocksAsync(IGrainFactory grains, int block, int end)
    {
        (int shard, int first) = Math.DivRem(block, BlocksPerShard);
        return Shard(grains, shard).ReadBlocksAsync(first, Math.Min(end - block, BlocksPerShard - first));
    }
}

/// <summary>An unchanging list of rows of bytes, usually one for each vertex, cut into blocks that shard grains own.</summary>
/// <param name="Firsts">The first row of each block.</param>
internal sealed record Column(ColumnId Id, int Rows, long Bytes, int[] Firsts)
{
    public int BlockOf(int row) => Array.BinarySearch(Firsts, row) is var found && found >= 0 ? found : ~found - 1;

    /// <summary>How many rows take about a megabyte, judged by the block with the longest. The last block may be part full, and does not count.</summary>
    public int RowsInMegabyte()
    {
        int fewest = int.MaxValue;
        for (int block = 1; block < Firsts.Length; block++)
        {
            fewest = Math.Min(fewest, Firsts[block] - Firsts[block - 1]);
        }

        return int.CreateSaturating((long)fewest * ((1 << 20) / Block.TargetBytes));
    }

    /// <summary>The row after the block's last.</summary>
    public int EndOf(int block) => block + 1 < Firsts.Length ? Firsts[block + 1] : Rows;
}
