using Coterie.Stores.Blocks;
using Coterie.Stores.Redis;
using Coterie.Stores.S3;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Coterie.Silo.Membership;

/// <summary>Follows the <see cref="StoreHeader"/>, and keeps a silo out of a store whose blocks it would not find.</summary>
/// <param name="bucket">Null without <c>--blocks</c>, and so are the blocks.</param>
internal sealed class BlockWatch(
    RedisLink link, IHostApplicationLifetime lifetime, ILogger<BlockWatch> logger, S3Bucket? bucket = null, ClusterBlocks? blocks = null)
{
    private bool _hasStarted;
    private BlockPlace? _place;
    private Task _deleting = Task.CompletedTask;

    public string Description => _place is null ? $"Redis at {link.Address}" : $"Redis at {link.Address} and {bucket?.Address}";

    /// <summary>Puts the header back if Redis has lost it, and returns the silos' secret.</summary>
    /// <param name="secret">The one to store if there is none.</param>
    public async Task<string> LookAsync(string secret)
    {
        BlockPlace? proposal = _hasStarted ? _place : await ProposeAsync();
        StoreHeader header = await new StoreHeader(secret, proposal).AgreeAsync(link);
        if (!_hasStarted || header.Blocks?.Origin != _place?.Origin)
        {
            await AcceptAsync(header.Blocks);
        }

        _hasStarted = true;
        _place = header.Blocks;
        if (blocks is not null)
        {
            blocks.Place = _place;

            // A failure is in the log, and the next look tries again.
            _deleting = _deleting.IsCompleted ? blocks.DeleteDueAsync() : _deleting;
        }

        return header.Secret;
    }

    /// <summary>The first silo on an empty Redis settles where the blocks go.</summary>
    private async Task<BlockPlace?> ProposeAsync()
    {
        if (bucket is null || await StoreHeader.ReadAsync(link) is { Blocks: not null })
        {
            return null;
        }

        // In this order, the blocks of a silo that has started just before this one are not taken for another store's.
        bool hasBlocks = await BucketClaim.HasBlocksAsync(bucket);
        if (await StoreHeader.ReadAsync(link) is not null)
        {
            return null;
        }

        await (hasBlocks ? throw BucketClaim.Taken(bucket.Address) : BucketClaim.WriteAsync(bucket));
        return new(bucket.Address.ToString(), IsMoving: false);
    }

    private async Task AcceptAsync(BlockPlace? place)
    {
        try
        {
            await CheckAsync(place);
        }
        catch (CoterieException refusal) when (_hasStarted && refusal.Code == ErrorCodes.InvalidOption)
        {
            logger.Unfit(refusal.Message);
            lifetime.StopApplication();
            throw;
        }
    }

    private async Task CheckAsync(BlockPlace? place)
    {
        if (place is null)
        {
            if (bucket is not null)
            {
                logger.BlocksStillInRedis(bucket.Address);
            }

            return;
        }

        if (bucket is null)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption, $"This store keeps its blocks in S3, so every silo needs --blocks {place.Origin}.");
        }

        // A running silo has seen its bucket, and must not hold up the watch while that is away.
        bool isAtOrigin = bucket.Address.ToString() == place.Origin;
        try
        {
            await (isAtOrigin && _hasStarted ? Task.CompletedTask : BucketClaim.DemandAsync(bucket, place.Origin));
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.Unavailable && isAtOrigin)
        {
            logger.Risk($"{error.Message} The silo starts all the same.");
        }
    }
}
