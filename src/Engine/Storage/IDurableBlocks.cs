using Coterie.Contracts.Storage;

namespace Coterie.Engine.Storage;

/// <summary>Where a server's blocks last: beside its records, or in an object store.</summary>
public interface IDurableBlocks
{
    /// <summary>A write or a read takes no further block once it has this many bytes. Most shards are a little smaller.</summary>
    const int BytesPerCall = 5 << 20;

    /// <summary>A block's name, which also seeds its checksum. This is part of the stored format.</summary>
    static string KeyOf(ShardId shard, int block) => $"shard/{shard.Key}/block-{block}";

    /// <inheritdoc cref="IBlockStore.WriteAsync"/>
    Task WriteAsync(ShardId shard, int first, Block[] blocks);

    /// <summary>The first few of these blocks, in the same order. Empty only if the very first is not there.</summary>
    Task<Block[]> ReadAsync(ShardId shard, int[] indexes);

    /// <inheritdoc cref="IBlockStore.DeleteAsync"/>
    Task DeleteAsync(ShardId shard, int count);
}
