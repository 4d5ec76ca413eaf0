using System.IO.Compression;
using System.Text.RegularExpressions;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;
using Coterie.Stores.Redis;
using Coterie.Stores.S3;

namespace Coterie.Stores.Blocks;

public readonly record struct BlockTally(long Shards, long Bytes);

/// <summary>Finds the objects that no record names, as when Redis has gone back to a snapshot. The silos may go on working.</summary>
public sealed partial class BlockSweep(RedisLink link, EnvelopeStore records, S3Blocks s3)
{
    private const int ReadsAtOnce = 32;

    /// <summary>The bytes of each unused shard.</summary>
    public async Task<Dictionary<ShardId, long>> FindUnusedAsync(CancellationToken cancellation)
    {
        // A record names a write from before its first object until after its last, so the objects are listed first.
        Dictionary<ShardId, long> shards = [];
        await foreach ((ShardId shard, long bytes) in s3.ListAsync())
        {
            cancellation.ThrowIfCancellationRequested();
            shards[shard] = shards.GetValueOrDefault(shard) + bytes;
        }

        HashSet<Guid> named = await FindNamedIdsAsync(cancellation);
        return shards.Where(shard => !named.Contains(shard.Key.Column.Write)).ToDictionary();
    }

    public Task DeleteAsync(IEnumerable<ShardId> shards, CancellationToken cancellation) =>
        Parallel.ForEachAsync(shards, cancellation, async (shard, _) => await s3.DeleteAsync(shard, ColumnId.BlocksPerShard));

    /// <summary>Every id in any record. The text is searched, so that a field which this build does not know still counts.</summary>
    public async Task<HashSet<Guid>> FindNamedIdsAsync(CancellationToken cancellation)
    {
        HashSet<Guid> ids = [];
        IAsyncEnumerable<string> keys = link.ScanAsync(RedisRecordStore.KeyPrefix)
            .Select(key => key[RedisRecordStore.KeyPrefix.Length..])
            .Where(key => !key.StartsWith(ShardObject.Folder, StringComparison.Ordinal));
        await foreach (string[] some in keys.Chunk(ReadsAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (StoredItem item in (await Task.WhenAll(some.Select(records.ReadAsync))).OfType<StoredItem>())
            {
                ids.UnionWith(Id().Matches(TextOf(item)).Select(match => Guid.Parse(match.Value)));
            }
        }

        return ids;
    }

    private static string TextOf(StoredItem item)
    {
        using Stream stored = new MemoryStream(item.Bytes.ToArray());
        using StreamReader text = new(item.Bytes.Span is [0x1f, 0x8b, ..] ? new GZipStream(stored, CompressionMode.Decompress) : stored);
        return text.ReadToEnd();
    }

    [GeneratedRegex("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|[0-9a-f]{32}")]
    private static partial Regex Id();
}
