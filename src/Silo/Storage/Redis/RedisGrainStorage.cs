using Coterie.Grains.Storage;
using Orleans.Storage;
using StackExchange.Redis;

namespace Coterie.Silo.Storage.Redis;

/// <summary>
/// Grain storage in the layout of Orleans's Redis provider: a hash with a tag and the bytes. Unlike that provider, it waits for replicas,
/// writes only while the silo is a member, and writes records when Redis is full, so that graphs can be deleted then.
/// </summary>
internal sealed class RedisGrainStorage(RedisLink link, RedisReplicas replicas, RedisMembership membership)
    : IGrainStorage, ISharedStorage, IBoundedStorage
{
    private const string WasFullKey = Connections.ServiceId + "/was-full";

    private readonly RawStorageSerializer _serializer = new();

    public long Breaks => link.Breaks;

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        RedisValue[] item = await link.Lines.Reading.GetDatabase().HashGetAsync(KeyOf(new(grainId, stateName)), ["etag", "data"], CommandFlags.DemandMaster);
        grainState.ETag = item[0];
        grainState.RecordExists = !item[1].IsNullOrEmpty;
        grainState.State = _serializer.Deserialize<T>(new((ReadOnlyMemory<byte>)item[1]));
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        StoredBytes item = (StoredBytes)(object)grainState.State!;
        string tag = Guid.NewGuid().ToString("N");

        // A block counts only once a record names it, so its writer need not be a member.
        await (item.IsBlock ? Task.CompletedTask : membership.DemandMemberAsync());
        try
        {
            string script = item.IsBlock ? RedisScripts.WriteBlock : RedisScripts.WriteRecord;
            await ChangeAsync(script, new(grainId, stateName), grainState.ETag ?? "", tag, item.Bytes);
        }
        catch (RedisServerException error) when (error.Message.Contains("OOM command not allowed", StringComparison.Ordinal))
        {
            await link.Lines.Reading.RunAsync(RedisScripts.Flag, WasFullKey, (int)IBoundedStorage.Recently.TotalSeconds);
            throw IBoundedStorage.Full("Redis has reached its maxmemory");
        }

        grainState.ETag = tag;
        grainState.RecordExists = true;
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await membership.DemandMemberAsync();
        await ChangeAsync(RedisScripts.DeleteItem, new(grainId, stateName), grainState.ETag ?? "");
        grainState.ETag = null;
        grainState.RecordExists = false;
    }

    public Task ConfirmAsync(StoreKey key, string? tag, bool wasSafe) => wasSafe || !replicas.AreNeeded
        ? RunAsync(link.Lines.Reading, RedisScripts.CheckItem, key, tag ?? "")
        : ChangeAsync(RedisScripts.TouchItem, key, tag ?? "");

    public async Task<bool> WasFullRecentlyAsync() => await link.Lines.Reading.GetDatabase().KeyExistsAsync(WasFullKey);

    private static RedisKey KeyOf(StoreKey key) => $"{Connections.ServiceId}/state/{key}";

    private static async Task RunAsync(ConnectionMultiplexer redis, string script, StoreKey key, params RedisValue[] arguments)
    {
        if (!(bool)await redis.RunAsync(script, KeyOf(key), arguments))
        {
            throw new InconsistentStateException($"{key} has changed since it was read.");
        }
    }

    private async Task ChangeAsync(string script, StoreKey key, params RedisValue[] arguments)
    {
        long breaks = link.Breaks;
        RedisLines lines = link.Lines;
        await RunAsync(lines.Writing, script, key, arguments);
        await replicas.ConfirmAsync(lines, KeyOf(key), breaks);
    }
}
