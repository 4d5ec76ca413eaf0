using Coterie.Engine.Storage;
using StackExchange.Redis;

namespace Coterie.Stores.Redis;

/// <summary>
/// Records and blocks in the layout of Orleans's Redis provider: a hash with a tag and the bytes. Unlike that provider, it waits
/// for replicas, writes only while the silo is a member, and writes records when Redis is full, so that graphs can be deleted then.
/// </summary>
/// <param name="demandMember">Throws if the cluster has gone on without this silo.</param>
public sealed class RedisRecordStore(RedisLink link, RedisReplicas replicas, Func<Task> demandMember)
    : IRecordStore, ISharedStore, IBoundedStore
{
    public const string KeyPrefix = "coterie/state/";

    private const string WasFullKey = "coterie/was-full";

    public long Breaks => link.Breaks;

    public async Task<StoredItem?> ReadAsync(string key)
    {
        RedisValue[] item = await link.Lines.Reading.GetDatabase().HashGetAsync(KeyOf(key), ["etag", "data"], CommandFlags.DemandMaster);
        return item[0].IsNullOrEmpty && item[1].IsNullOrEmpty ? null : new(item[1], item[0].ToString());
    }

    public async Task<string> WriteAsync(string key, ReadOnlyMemory<byte> bytes, string? tag, bool isBlock)
    {
        // A block counts only once a record names it, so its writer need not be a member.
        if (!isBlock)
        {
            await demandMember();
        }

        string newTag = Guid.NewGuid().ToString("N");
        try
        {
            await ChangeAsync(isBlock ? RedisScripts.WriteBlock : RedisScripts.WriteRecord, key, tag ?? "", newTag, bytes);
            return newTag;
        }
        catch (RedisServerException error) when (RedisErrors.IsOutOfMemory(error))
        {
            await NoteFullAsync();
            throw IBoundedStore.Full("Redis has reached its maxmemory");
        }
    }

    public async Task DeleteAsync(string key, string? tag)
    {
        await demandMember();
        await ChangeAsync(RedisScripts.DeleteItem, key, tag ?? "");
    }

    public Task ConfirmAsync(string key, string? tag, bool wasSafe) => wasSafe || !replicas.AreNeeded
        ? RunAsync(link.Lines.Reading, RedisScripts.CheckItem, key, tag ?? "")
        : ChangeAsync(RedisScripts.TouchItem, key, tag ?? "");

    public async Task<bool> WasFullRecentlyAsync() => await link.Lines.Reading.GetDatabase().KeyExistsAsync(WasFullKey);

    /// <summary>Tells all silos that a block has been refused, here or in S3.</summary>
    public Task NoteFullAsync() => link.Lines.Reading.RunAsync(RedisScripts.Flag, WasFullKey, (int)IBoundedStore.Recently.TotalSeconds);

    private static RedisKey KeyOf(string key) => KeyPrefix + key;

    private static async Task RunAsync(ConnectionMultiplexer redis, string script, string key, params RedisValue[] arguments)
    {
        if (!(bool)await redis.RunAsync(script, KeyOf(key), arguments))
        {
            throw new StaleRecordException(key);
        }
    }

    private async Task ChangeAsync(string script, string key, params RedisValue[] arguments)
    {
        long breaks = link.Breaks;
        RedisLines lines = link.Lines;
        await RunAsync(lines.Writing, script, key, arguments);
        await replicas.ConfirmAsync(lines, KeyOf(key), breaks);
    }
}
