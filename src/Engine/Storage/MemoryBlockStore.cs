using Coterie.Contracts.Storage;

namespace Coterie.Engine.Storage;

/// <summary>Blocks in this process's memory. The cache reads them in place, so a graph is held only once.</summary>
internal sealed class MemoryBlockStore : IBlockStore
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, Block[]> _shards = [];
    private readonly Dictionary<string, object> _objects = [];

    public int CountShards()
    {
        lock (_lock)
        {
            return _shards.Count + _objects.Count;
        }
    }

    /// <summary>Keeps an object that never changes in place of a shard's blocks, until the shard is deleted.</summary>
    public void KeepObject(ShardId shard, object value)
    {
        lock (_lock)
        {
            _objects[shard.Key] = value;
        }
    }

    public object GetObject(ShardId shard)
    {
        lock (_lock)
        {
            return _objects.GetValueOrDefault(shard.Key) ?? throw ShardReads.Missing(shard, 0);
        }
    }

    public Task WriteAsync(ShardId shard, int first, Block[] blocks)
    {
        lock (_lock)
        {
            Block[] stored = _shards.GetValueOrDefault(shard.Key, []);
            Array.Resize(ref stored, Math.Max(stored.Length, first + blocks.Length));
            blocks.CopyTo(stored, first);
            _shards[shard.Key] = stored;
        }

        return Task.CompletedTask;
    }

    /// <summary>Nothing is copied, so this answers all that is asked.</summary>
    public Task<Block[]> ReadBlocksAsync(ShardId shard, int first, int count)
    {
        Block[] stored = Find(shard);
        Block[] blocks = new Block[count];
        for (int i = 0; i < count; i++)
        {
            blocks[i] = BlockAt(stored, shard, first + i);
        }

        return Task.FromResult(blocks);
    }

    public Task<Block> ReadRowsAsync(ShardId shard, RowPlace[] places)
    {
        Block[] stored = Find(shard);
        return ShardReads.ReadRowsAsync(places, indexes => Task.FromResult(Array.ConvertAll(indexes, i => BlockAt(stored, shard, i))));
    }

    public Task DeleteAsync(ShardId shard, int count)
    {
        lock (_lock)
        {
            _shards.Remove(shard.Key);
            _objects.Remove(shard.Key);
        }

        return Task.CompletedTask;
    }

    private static Block BlockAt(Block[] stored, ShardId shard, int block) =>
        block < stored.Length && !stored[block].Bytes.IsEmpty ? stored[block] : throw ShardReads.Missing(shard, block);

    private Block[] Find(ShardId shard)
    {
        lock (_lock)
        {
            return _shards.GetValueOrDefault(shard.Key, []);
        }
    }
}
