using System.Collections.Concurrent;
using System.Globalization;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;
using Coterie.Stores.Redis;
using Coterie.Stores.S3;
using StackExchange.Redis;

namespace Coterie.Stores.Blocks;

/// <summary>
/// Moves the blocks in Redis to S3 while the silos work. A block leaves Redis only after its copy has been read back,
/// so a move may be cut off at any moment and run again.
/// </summary>
public sealed class BlockMove(RedisLink link, EnvelopeStore records, S3Blocks s3)
{
    private const int ShardsAtOnce = 4;
    private const int LooksForDeletions = 30;

    private readonly RecordBlocks _redis = new(records);
    private readonly ConcurrentDictionary<ShardId, CoterieException> _damaged = [];
    private readonly ConcurrentDictionary<ShardId, bool> _vanished = [];
    private long _shards;
    private long _bytes;

    /// <param name="report">Is given the share of each pass that is done.</param>
    public async Task<BlockTally> RunAsync(Action<double> report, CancellationToken cancellation)
    {
        // A later pass finds what silos wrote before they knew of the move.
        while (await FindShardsAsync() is { Count: > 0 } shards)
        {
            int done = 0;
            ParallelOptions limits = new() { MaxDegreeOfParallelism = ShardsAtOnce, CancellationToken = cancellation };
            await Parallel.ForEachAsync(shards, limits, async (shard, _) =>
            {
                await MoveAsync(shard.Key, [.. shard.Value]);
                report((double)Interlocked.Increment(ref done) / shards.Count);
            });
        }

        await DeleteVanishedAsync(cancellation);
        return _damaged.Values.FirstOrDefault() is not { } damage ? new(_shards, _bytes) : throw new CoterieException(
            ErrorCodes.DamagedData, $"{damage.Message} All shards have moved but {_damaged.Count} with such damage, which stay in Redis.");
    }

    private async Task<Dictionary<ShardId, SortedSet<int>>> FindShardsAsync()
    {
        const string Prefix = RedisRecordStore.KeyPrefix + ShardObject.Folder;
        Dictionary<ShardId, SortedSet<int>> shards = [];
        await foreach (string key in link.ScanAsync(Prefix))
        {
            ShardId shard = ShardId.Parse(key[Prefix.Length..key.LastIndexOf('/')]);
            if (!_damaged.ContainsKey(shard))
            {
                shards.TryAdd(shard, []);
                shards[shard].Add(int.Parse(key[(key.LastIndexOf('-') + 1)..], CultureInfo.InvariantCulture));
            }
        }

        return shards;
    }

    private async Task MoveAsync(ShardId shard, int[] indexes)
    {
        try
        {
            for (int done = 0; done < indexes.Length;)
            {
                int first = indexes[done];
                Block[] blocks = await _redis.ReadAsync(shard, [.. indexes.Skip(done).TakeWhile((index, i) => index == first + i)]);
                done += blocks.Length == 0 ? 1 : await MoveRunAsync(shard, first, blocks);
            }

            Interlocked.Increment(ref _shards);
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.DamagedData)
        {
            _damaged[shard] = error;
        }
    }

    /// <summary>Moves at least the first of these consecutive blocks, and returns how many.</summary>
    private async Task<int> MoveRunAsync(ShardId shard, int first, Block[] blocks)
    {
        // An earlier move may have copied more than is left in Redis, and not every server refuses to replace its object.
        int copied = (await s3.ReadAsync(shard, [.. Enumerable.Range(first, blocks.Length)])).Length;
        if (copied == 0)
        {
            await s3.WriteAsync(shard, first, blocks);
            copied = blocks.Length;
        }

        try
        {
            await s3.DemandStoredAsync(shard, first, blocks[..copied]);
        }
        catch (CoterieException)
        {
            // A copy may be gone because its owner has deleted the shard, and then it is gone from Redis too.
            if (await _redis.ReadAsync(shard, [first]) is not [])
            {
                throw;
            }

            return 1;
        }

        IDatabase redis = link.Lines.Writing.GetDatabase();
        bool[] wereThere = await Task.WhenAll(Enumerable.Range(first, copied)
            .Select(index => redis.KeyDeleteAsync(RedisRecordStore.KeyPrefix + IDurableBlocks.KeyOf(shard, index))));
        if (wereThere.Contains(false))
        {
            _vanished[shard] = true;
        }

        Interlocked.Add(ref _bytes, blocks.Take(copied).Sum(block => (long)block.Bytes.Length));
        return copied;
    }

    /// <summary>
    /// A shard that left Redis while it was copied was deleted by its owner, who may have missed the copy, or taken by another move.
    /// Only in the first case does its record forget it, within moments.
    /// </summary>
    private async Task DeleteVanishedAsync(CancellationToken cancellation)
    {
        BlockSweep sweep = new(link, records, s3);
        PostponedDeletions deletions = new(link);
        for (int look = 0; look < LooksForDeletions && !_vanished.IsEmpty; look++)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            HashSet<Guid> named = await sweep.FindNamedIdsAsync(cancellation);
            foreach (ShardId shard in _vanished.Keys.Where(shard => !named.Contains(shard.Column.Write)))
            {
                await deletions.AddAsync(shard, DateTimeOffset.UnixEpoch);
                _vanished.TryRemove(shard, out _);
            }
        }
    }
}
