using System.Globalization;
using System.Net;
using StackExchange.Redis;

namespace Coterie.Stores.Redis;

/// <param name="Replicas">Those that the Sentinel reaches, and so could promote.</param>
/// <param name="Epoch">Rises with each failover.</param>
internal sealed record SentinelView(EndPoint Primary, int Replicas, long Epoch);

/// <summary>The Redis Sentinels that say which server is the primary of a service.</summary>
public sealed class Sentinels(ConnectionMultiplexer sentinels, string service) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public static async Task<Sentinels> ConnectAsync(ConfigurationOptions options) =>
        new(await ConnectionMultiplexer.SentinelConnectAsync(options.Clone()), options.ServiceName!);

    /// <summary>The view of the Sentinel that knows of the latest failover. Null if none answers for the service.</summary>
    internal async Task<SentinelView?> AskAsync()
    {
        SentinelView?[] views = await Task.WhenAll(sentinels.GetServers().Select(AskAsync));
        return views.OfType<SentinelView>().MaxBy(view => view.Epoch);
    }

    public void Dispose() => sentinels.Dispose();

    private async Task<SentinelView?> AskAsync(IServer sentinel)
    {
        try
        {
            // The epoch comes first, so that it is never newer than the address.
            Task<KeyValuePair<string, string>[]> facts = sentinel.SentinelMasterAsync(service);
            Task<EndPoint?> primary = sentinel.SentinelGetMasterAddressByNameAsync(service);
            Task<KeyValuePair<string, string>[][]> replicas = sentinel.SentinelReplicasAsync(service);
            await Task.WhenAll(facts, primary, replicas).WaitAsync(Patience);
            long epoch = long.Parse((await facts).First(fact => fact.Key == "config-epoch").Value, CultureInfo.InvariantCulture);
            int reached = (await replicas).Count(replica => replica.Contains(new("flags", "slave")));
            return await primary is { } address ? new(address, reached, epoch) : null;
        }
        catch (Exception error) when (error is RedisException or TimeoutException)
        {
            return null;
        }
    }
}
