using StackExchange.Redis;

namespace Coterie.Stores.Redis;

public static class RedisKeys
{
    /// <summary>Every key that starts so and lasts for the whole scan, on all primaries. A key may come twice.</summary>
    public static async IAsyncEnumerable<string> ScanAsync(this RedisLink link, string prefix)
    {
        long breaks = link.Breaks;
        RedisLines lines = link.Lines;
        IServer[] servers = lines.IsCluster ? lines.Reading.GetServers() : [lines.Reading.GetServer(lines.Address)];
        foreach (IServer server in servers.Where(server => !lines.IsCluster || !server.IsReplica))
        {
            await foreach (RedisKey key in server.KeysAsync(pattern: prefix + "*", pageSize: 5000))
            {
                yield return key.ToString();
            }
        }

        if (link.Breaks != breaks)
        {
            throw new RedisException("The connection broke while the keys were listed.");
        }
    }
}
