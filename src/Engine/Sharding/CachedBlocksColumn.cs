using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;

namespace Coterie.Engine.Sharding;

/// <summary>Reads a column by whole blocks, which stay in this engine's cache for as long as it has room. It has one user.</summary>
internal sealed class CachedBlocksColumn(Column column, ShardHolder holder) : ColumnReader(column)
{
    private readonly Dictionary<int, Block> _blocks = [];
    private readonly ReleasedMemory _memory = new();

    public override ReadOnlySpan<byte> this[int row]
    {
        get
        {
            int block = Column.BlockOf(row);
            return _blocks[block][row - Column.Firsts[block]].Span;
        }
    }

    /// <summary>The block, if this reader or the cache has it.</summary>
    public Block? Find(int number)
    {
        if (_blocks.TryGetValue(number, out Block block))
        {
            return block;
        }

        return holder.Find(Column.Id, number) is { } cached ? _blocks[number] = cached : null;
    }

    public override ValueTask LoadAsync(ReadOnlySpan<int> rows)
    {
        HashSet<int>? missing = null;
        foreach (int row in rows)
        {
            int block = Column.BlockOf(row);
            if (Find(block) is null)
            {
                missing ??= [];
                missing.Add(block);
            }
        }

        return missing is null ? default : new(ReadAsync(missing));
    }

    public override ValueTask LoadBlockAsync(int block) => LoadAsync([Column.Firsts[block]]);

    public async Task ReadAsync(HashSet<int> blocks)
    {
        await _memory.GrowAsync((long)Block.TargetBytes * blocks.Count);
        await holder.ReadAsync(Column.Id, blocks, _blocks);
    }

    public override void Release()
    {
        _blocks.Clear();
        _memory.Release();
    }
}
