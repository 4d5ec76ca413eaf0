using StackExchange.Redis;

namespace Coterie.Stores.Redis;

/// <summary>The Lua by which a silo changes Redis. Each script has one key, as a Redis Cluster demands.</summary>
public static class RedisScripts
{
    /// <summary>Arguments: the old tag, the new tag and the bytes.</summary>
    public const string WriteBlock = IfTagged + SetItem;

    /// <inheritdoc cref="WriteBlock"/>
    public const string WriteRecord = IfTagged + EvenIfFull + SetItem;

    /// <summary>Argument: the tag.</summary>
    public const string DeleteItem = IfTagged + "redis.call('DEL', KEYS[1]) return 1";

    /// <summary>Argument: the tag.</summary>
    public const string CheckItem = IfTagged + "return 1";

    /// <summary>Argument: the tag. Leaves the item as it is, but by a write, for which replicas can be awaited.</summary>
    public const string TouchItem = IfTagged + EvenIfFull + "redis.call('HSET', KEYS[1], '', '') redis.call('HDEL', KEYS[1], '') return 1";

    /// <summary>Arguments: the version that the table must have, and then fields and their values.</summary>
    public const string WriteMembership =
        "if (redis.call('HGET', KEYS[1], 'Version') or '0') ~= ARGV[1] then return 0 end " +
        EvenIfFull + "redis.call('HSET', KEYS[1], unpack(ARGV, 2)) return 1";

    /// <summary>Argument: the value to store if there is none. Returns the value.</summary>
    public const string Agree =
        "local value = redis.call('GET', KEYS[1]) if value then return value end " +
        "redis.call('DEL', KEYS[1]) redis.call('SET', KEYS[1], ARGV[1]) return ARGV[1]";

    /// <summary>Argument: the seconds for which the key exists.</summary>
    public const string Flag = "redis.call('DEL', KEYS[1]) redis.call('SET', KEYS[1], 1, 'EX', ARGV[1]) return 1";

    private const string IfTagged = "if (redis.call('HGET', KEYS[1], 'etag') or '') ~= ARGV[1] then return 0 end ";

    private const string SetItem = "redis.call('HSET', KEYS[1], 'etag', ARGV[2], 'data', ARGV[3]) return 1";

    // Past maxmemory, Redis still lets a script finish whose first write takes no memory. Agree and Flag begin with DEL
    // for the same reason.
    private const string EvenIfFull = "redis.call('HDEL', KEYS[1], '') ";

    /// <summary>The text goes with each call, since a restart or a failover empties the cache of scripts.</summary>
    public static Task<RedisResult> RunAsync(
        this IConnectionMultiplexer redis, string script, RedisKey key, params RedisValue[] arguments) =>
        redis.GetDatabase().ScriptEvaluateAsync(script, [key], arguments, CommandFlags.DemandMaster | CommandFlags.NoScriptCache);
}
