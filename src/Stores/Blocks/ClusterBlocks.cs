using System.Collections.Concurrent;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;
using Coterie.Stores.Redis;
using Coterie.Stores.S3;

namespace Coterie.Stores.Blocks;

/// <summary>
/// The blocks of a silo that has both Redis and S3. It writes where the <see cref="StoreHeader"/> says. It reads and deletes in both,
/// since a move may be under way, and silos learn of one at different moments.
/// </summary>
/// <param name="demandMember">Throws if the cluster has gone on without this silo.</param>
public sealed class ClusterBlocks(
    RecordBlocks redis, S3Blocks s3, PostponedDeletions postponed, Func<Task> demandMember, TimeProvider time) : IDurableBlocks
{
    // A slow server may still carry out an upload that was given up, even after the deletion that follows.
    private static readonly TimeSpan LatestUpload = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<ShardId, bool> _failedUploads = [];

    /// <summary>Null while the store keeps its blocks in Redis.</summary>
    public BlockPlace? Place { get; set; }

    public async Task WriteAsync(ShardId shard, int first, Block[] blocks)
    {
        if (Place is null)
        {
            await redis.WriteAsync(shard, first, blocks);
            return;
        }

        try
        {
            await s3.WriteAsync(shard, first, blocks);
        }
        catch (CoterieException)
        {
            _failedUploads[shard] = true;
            throw;
        }
    }

    public async Task<Block[]> ReadAsync(ShardId shard, int[] indexes)
    {
        if (Place is { IsMoving: false } && await s3.ReadAsync(shard, indexes) is [_, ..] moved)
        {
            return moved;
        }

        // A move stores a block in S3 before it takes it from Redis, so in this order none is missed.
        return await redis.ReadAsync(shard, indexes) is [_, ..] unmoved ? unmoved : await s3.ReadAsync(shard, indexes);
    }

    public async Task DeleteAsync(ShardId shard, int count)
    {
        // Redis comes first, so that a move which copies the shard just now either sees it go or is followed by this deletion.
        await redis.DeleteAsync(shard, count);
        try
        {
            await demandMember();
            bool isHeld = await postponed.AreHeldAsync();
            if (isHeld || _failedUploads.ContainsKey(shard))
            {
                await postponed.AddAsync(shard, time.GetUtcNow() + (isHeld ? TimeSpan.Zero : LatestUpload));
                _failedUploads.TryRemove(shard, out _);
            }

            if (!isHeld)
            {
                await s3.DeleteAsync(shard, count);
            }
        }
        catch (Exception error) when (RedisLink.IsOutage(error))
        {
            throw new CoterieException(ErrorCodes.Unavailable, "Redis cannot be reached; the server's log has the cause.");
        }
    }

    /// <summary>Carries out the postponed deletions that are due. Several silos may do so at once.</summary>
    public async Task DeleteDueAsync()
    {
        while (await postponed.FindDueAsync(time.GetUtcNow()) is [_, ..] due)
        {
            await Task.WhenAll(due.Select(async shard =>
            {
                await s3.DeleteAsync(shard, ColumnId.BlocksPerShard);
                await postponed.RemoveAsync(shard);
            }));
        }
    }
}
