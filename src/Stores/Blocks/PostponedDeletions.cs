using Coterie.Contracts.Storage;
using Coterie.Stores.Redis;
using StackExchange.Redis;

namespace Coterie.Stores.Blocks;

/// <summary>The shards whose objects are to be deleted later. They are listed in Redis, so that a crash forgets none.</summary>
public sealed class PostponedDeletions(RedisLink link)
{
    private const string ListKey = "coterie/postponed-deletions";
    private const string HoldKey = "coterie/hold-deletions";
    private const int MostAtOnce = 32;

    // The ZREM lets the script write when Redis is full.
    private const string Add = "redis.call('ZREM', KEYS[1], ARGV[2]) redis.call('ZADD', KEYS[1], ARGV[1], ARGV[2]) return 1";

    private IDatabase Database => link.Lines.Reading.GetDatabase();

    /// <summary>Postpones all deletions for so long from now, as a backup needs. Zero ends a hold.</summary>
    public Task HoldAsync(TimeSpan time) => time > TimeSpan.Zero
        ? link.Lines.Reading.RunAsync(RedisScripts.Flag, HoldKey, (long)Math.Ceiling(time.TotalSeconds))
        : Database.KeyDeleteAsync(HoldKey);

    public Task<bool> AreHeldAsync() => Database.KeyExistsAsync(HoldKey, CommandFlags.DemandMaster);

    public Task AddAsync(ShardId shard, DateTimeOffset due) =>
        link.Lines.Reading.RunAsync(Add, ListKey, due.ToUnixTimeSeconds(), shard.Key);

    /// <summary>Some of those whose time has come.</summary>
    public async Task<ShardId[]> FindDueAsync(DateTimeOffset now)
    {
        RedisValue[] due = await Database.SortedSetRangeByScoreAsync(ListKey, stop: now.ToUnixTimeSeconds(), take: MostAtOnce);
        return due.Length == 0 || await AreHeldAsync() ? [] : Array.ConvertAll(due, key => ShardId.Parse(key!));
    }

    public Task RemoveAsync(ShardId shard) => Database.SortedSetRemoveAsync(ListKey, shard.Key);
}
