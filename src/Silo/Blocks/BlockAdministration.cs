using System.Security.Cryptography;
using Coterie.Client.Connecting;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;
using Coterie.Silo.Membership;
using Coterie.Stores.Blocks;
using Coterie.Stores.Redis;
using Coterie.Stores.S3;
using Microsoft.Extensions.Logging.Abstractions;

namespace Coterie.Silo.Blocks;

/// <summary>What an operator does to a cluster's blocks. It goes straight to the two stores, so it needs no silo and no key.</summary>
public sealed class BlockAdministration
{
    // Silos look at the header twice a second, and one of 0.1.109 that has read it joins within about as long as this.
    private static readonly TimeSpan Notice = TimeSpan.FromSeconds(2);

    // A silo that has not renewed its entry for this long has crashed with all the others, who would have voted it dead.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(2);

    private readonly RedisLink _link;
    private readonly S3Bucket _bucket;
    private readonly S3Blocks _s3;
    private readonly EnvelopeStore _records;

    private BlockAdministration(RedisLink link, S3Bucket bucket)
    {
        _link = link;
        _bucket = bucket;
        _s3 = new(bucket);
        RedisReplicas replicas = new(link, wanted: 0, NullLogger<RedisReplicas>.Instance);
        _records = new(new RedisRecordStore(link, replicas, () => Task.CompletedTask), NullLogger.Instance);
    }

    /// <summary>Connects to the stores of these settings for the time of some work.</summary>
    public static async Task RunAsync(ServerSettings settings, Func<BlockAdministration, Task> work)
    {
        if (settings.Redis is null || settings.Blocks is null)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, "Give the --redis and the --blocks that the silos have.");
        }

        using S3Bucket bucket = new(S3Address.Parse(settings.Blocks), NullLogger.Instance, meter: null, settings.BlocksEndpoint);
        using RedisLink link = await RedisLink.ConnectAsync(Connections.ParseRedis(settings.Redis));
        try
        {
            await work(new(link, bucket));
        }
        catch (Exception error) when (RedisLink.IsOutage(error))
        {
            throw new CoterieException(ErrorCodes.Unavailable, $"Redis at {link.Address} failed, so run this again: {error.Message}");
        }
    }

    /// <summary>Has the silos write to S3, and moves over what is in Redis.</summary>
    public async Task<BlockTally> MoveAsync(Action<double> report, CancellationToken cancellation)
    {
        StoreHeader header = await StoreHeader.ReadAsync(_link) ?? new(RandomNumberGenerator.GetHexString(32), null);
        if (header.Blocks is not { } place)
        {
            await DemandSilosHaveBlocksAsync();
            await (await BucketClaim.HasBlocksAsync(_bucket) ? throw BucketClaim.Taken(_bucket.Address) : BucketClaim.WriteAsync(_bucket));
            place = new(_bucket.Address.ToString(), IsMoving: true);
            await (header with { Blocks = place }).StoreBlocksAsync(_link);
            await Task.Delay(Notice, cancellation);
        }

        await BucketClaim.DemandAsync(_bucket, place.Origin);
        await DemandSilosHaveBlocksAsync();
        BlockTally moved = await new BlockMove(_link, _records, _s3).RunAsync(report, cancellation);
        await (header with { Blocks = place with { IsMoving = false } }).StoreBlocksAsync(_link);
        return moved;
    }

    /// <inheritdoc cref="PostponedDeletions.HoldAsync"/>
    public async Task HoldAsync(TimeSpan time)
    {
        await DemandOwnBucketAsync();
        await new PostponedDeletions(_link).HoldAsync(time);
    }

    /// <summary>Counts the shards in S3 that no graph or job has, and deletes them if asked.</summary>
    public async Task<BlockTally> SweepAsync(bool delete, CancellationToken cancellation)
    {
        await DemandOwnBucketAsync();
        BlockSweep sweep = new(_link, _records, _s3);
        Dictionary<ShardId, long> unused = await sweep.FindUnusedAsync(cancellation);
        if (delete && await new PostponedDeletions(_link).AreHeldAsync())
        {
            throw new CoterieException(
                ErrorCodes.Unavailable, "Deletions are on hold, as for a backup. coterie blocks hold --for 0 ends that.");
        }

        await sweep.DeleteAsync(delete ? unused.Keys : [], cancellation);
        return new(unused.Count, unused.Values.Sum());
    }

    private async Task DemandOwnBucketAsync()
    {
        BlockPlace place = (await StoreHeader.ReadAsync(_link))?.Blocks
            ?? throw new CoterieException(ErrorCodes.InvalidOption, $"The store in Redis at {_link.Address} has no blocks in S3.");
        await BucketClaim.DemandAsync(_bucket, place.Origin);
    }

    private async Task DemandSilosHaveBlocksAsync()
    {
        // Clusters with other ids on the same Redis share its blocks.
        await foreach (string table in _link.ScanAsync(Connections.MembershipKey("")))
        {
            IEnumerable<MemberRow> live = MemberTable.Parse(await _link.Lines.Reading.GetDatabase().HashGetAllAsync(table)).Rows.Values
                .Where(row => row.Status != SiloStatus.Dead && DateTime.UtcNow - row.IAmAliveTime < LongestSilence);
            if (live.FirstOrDefault(row => row.RoleName != MemberRow.RoleFor(_bucket.Address)) is { } unfit)
            {
                throw new CoterieException(
                    ErrorCodes.InvalidOption,
                    $"The silo at {unfit.SiloAddress.Parse().Endpoint} is too old, or runs without --blocks {_bucket.Address}. " +
                    "Restart every silo with that, one at a time, and then run this again.");
            }
        }
    }
}
