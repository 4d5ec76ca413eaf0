using StackExchange.Redis;

namespace Coterie.Stores.Redis;

/// <summary>Says that a store keeps its blocks in S3.</summary>
/// <param name="Origin">The address at which they were first kept.</param>
/// <param name="IsMoving">Whether many are still in Redis.</param>
public sealed record BlockPlace(string Origin, bool IsMoving);

/// <summary>
/// What every silo reads first. While the blocks are in Redis it is a string, the silos' secret, as in 0.1.109. Otherwise it is a hash,
/// on which that release fails before it joins. It has no other check at its start, and would take the blocks for lost.
/// </summary>
/// <param name="Blocks">Null if they are in Redis.</param>
public sealed record StoreHeader(string Secret, BlockPlace? Blocks)
{
    private const string Key = "coterie/silo-secret";

    private const string IfString = "local kind = redis.call('TYPE', KEYS[1]).ok if kind == 'string' then ";

    private const string Read =
        IfString + "return {redis.call('GET', KEYS[1])} end return redis.call('HMGET', KEYS[1], 'secret', 'blocks', 'moving')";

    // The DEL lets the script write when Redis is full.
    private const string Replace =
        "redis.call('DEL', KEYS[1]) if ARGV[2] == '' then redis.call('SET', KEYS[1], secret) " +
        "else redis.call('HSET', KEYS[1], 'secret', secret, 'blocks', ARGV[2], 'moving', ARGV[3]) end ";

    private const string Agree = "if redis.call('EXISTS', KEYS[1]) == 0 then local secret = ARGV[1] " + Replace + "end " + Read;

    private const string SetBlocks =
        "local secret " + IfString + "secret = redis.call('GET', KEYS[1]) " +
        "else secret = redis.call('HGET', KEYS[1], 'secret') or ARGV[1] end " + Replace + Read;

    /// <summary>Null for a Redis that no silo has used.</summary>
    public static Task<StoreHeader?> ReadAsync(RedisLink link) => RunAsync(link, Read, []);

    /// <summary>Stores this one if there is none, and returns the stored one.</summary>
    public async Task<StoreHeader> AgreeAsync(RedisLink link) => (await RunAsync(link, Agree, ToArguments()))!;

    /// <summary>Stores where the blocks are, and keeps the stored secret if there is one.</summary>
    public Task StoreBlocksAsync(RedisLink link) => RunAsync(link, SetBlocks, ToArguments());

    // A record would print its secret.
    public override string ToString() => nameof(StoreHeader);

    private static async Task<StoreHeader?> RunAsync(RedisLink link, string script, RedisValue[] arguments) =>
        (string?[]?)await link.Lines.Reading.RunAsync(script, Key, arguments) switch
        {
            [{ } secret] => new(secret, null),
            [{ } secret, { } origin, var moving] => new(secret, new(origin, moving == "1")),
            _ => null,
        };

    private RedisValue[] ToArguments() => [Secret, Blocks?.Origin ?? "", Blocks?.IsMoving == true ? 1 : 0];
}
