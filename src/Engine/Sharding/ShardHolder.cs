using System.Collections.Concurrent;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Sharding;

/// <summary>A silo as the others see it when they need rows of its community shards.</summary>
public interface IShardHolder
{
    /// <summary>The first of these rows, as a new block: at least one, and no more than a few megabytes.</summary>
    /// <param name="places">Each is a block's number in the column, and then a row's number in that block.</param>
    Task<Block> ReadRowsAsync(Guid write, int[] places);
}

/// <summary>Keeps single blocks in this engine's cache, and hands out their rows.</summary>
public sealed class ShardHolder(BlockCache cache, IBlockStore blocks) : IShardHolder
{
    private const int ReplyBytes = 4 << 20;
    private const int ReadsAtOnce = 64;

    private readonly ConcurrentDictionary<(ColumnId, int), Lazy<Task<Block>>> _reading = [];

    public async Task<Block> ReadRowsAsync(Guid write, int[] places)
    {
        ColumnId column = new(write, ShardMap.ColumnName);
        Dictionary<int, Block> found = [];
        BlockBuilder rows = new();
        for (int i = 0; i < places.Length && rows.Size < ReplyBytes; i += 2)
        {
            if ((Find(column, places[i]) ?? found.GetValueOrDefault(places[i])) is not { Bytes.IsEmpty: false } block)
            {
                // The blocks of the next rows are read meanwhile.
                found.Clear();
                await ReadAsync(column, places.Skip(i).Where((_, at) => at % 2 == 0).Take(ReadsAtOnce), found);
                block = found[places[i]];
            }

            rows.Add(block[places[i + 1]].Span);
        }

        return rows.Build();
    }

    internal Block? Find(ColumnId column, int block) => cache.Find(column, block) as Block?;

    /// <summary>Adds these blocks to the caller's own, since the cache need not keep them.</summary>
    internal async Task ReadAsync(ColumnId column, IEnumerable<int> wanted, Dictionary<int, Block> into)
    {
        foreach (int[] some in wanted.Distinct().Chunk(ReadsAtOnce))
        {
            Block[] read = await Task.WhenAll(some.Select(block => ReadOnceAsync(column, block)));
            for (int i = 0; i < some.Length; i++)
            {
                into[some[i]] = read[i];
            }
        }
    }

    private Task<Block> ReadOnceAsync(ColumnId column, int block) => Find(column, block) is { } cached
        ? Task.FromResult(cached)
        : _reading.GetOrAdd((column, block), _ => new(() => ReadFromStoreAsync(column, block))).Value;

    private async Task<Block> ReadFromStoreAsync(ColumnId column, int number)
    {
        try
        {
            Block block = (await blocks.ReadBlocksAsync(column, number, number + 1))[0];
            cache.Add(column, number, block, block.Bytes.Length);
            return block;
        }
        finally
        {
            _reading.TryRemove((column, number), out _);
        }
    }
}
