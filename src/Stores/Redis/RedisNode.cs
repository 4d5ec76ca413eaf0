using System.Globalization;
using System.Net;
using StackExchange.Redis;

namespace Coterie.Stores.Redis;

/// <summary>What one Redis server says of itself. A managed service may say little or nothing.</summary>
public sealed class RedisNode(EndPoint address, Dictionary<string, string> facts)
{
    // One node that hangs must not keep a silo from noticing that another has taken its place.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public EndPoint Address => address;

    public bool IsReplica => facts.GetValueOrDefault("role") == "slave";

    /// <summary>What it replicates, if it is a replica.</summary>
    public EndPoint? Primary
    {
        get
        {
            if (!IsReplica || !facts.TryGetValue("master_host", out string? host))
            {
                return null;
            }

            int port = int.Parse(facts["master_port"], CultureInfo.InvariantCulture);
            return IPAddress.TryParse(host, out IPAddress? ip) ? new IPEndPoint(ip, port) : new DnsEndPoint(host, port);
        }
    }

    /// <summary>
    /// Its replicas that have a whole copy. One that is still loading, or that only takes a backup, cannot take its
    /// place.
    /// </summary>
    public int Replicas => facts.Count(fact =>
        fact.Key.StartsWith("slave", StringComparison.Ordinal) && fact.Value.Contains("state=online", StringComparison.Ordinal));

    /// <summary>Asks for its part in replication.</summary>
    public static async Task<RedisNode> AskAsync(IServer server) => new(server.EndPoint, await ReadInfoAsync(server, "replication"));

    /// <summary>Null if it does not answer soon.</summary>
    public static Task<RedisNode?> TryAskAsync(IServer server) => TryAsync(async () => await AskAsync(server));

    /// <summary>The ids of the nodes that hold slots of a Redis Cluster, as this one sees it. Null if it does not answer soon.</summary>
    public static Task<string?> TryListPrimariesAsync(IServer server) => TryAsync(async () =>
    {
        // A line has eight fields, of which the first is the id, and then the node's slots.
        IEnumerable<string[]> lines = (await server.ClusterNodesRawAsync() ?? "").Split('\n').Select(line => line.Trim().Split(' '));
        return string.Join(',', lines.Where(fields => fields.Length > 8).Select(fields => fields[0]).Order(StringComparer.Ordinal));
    });

    /// <summary>Ways in which this server could lose graphs, as far as it lets them be read.</summary>
    public static async Task<string[]> FindRisksAsync(IServer server)
    {
        Dictionary<string, string> facts = await ReadInfoAsync(server, default);
        string redis = $"Redis at {EndPointCollection.ToString(server.EndPoint)}";
        string?[] risks =
        [
            facts.GetValueOrDefault("maxmemory_policy") is { } policy and not "noeviction"
                ? $"{redis} may evict keys ({policy}), which can destroy graphs; set maxmemory-policy to noeviction."
                : null,
            facts.GetValueOrDefault("aof_enabled") switch
            {
                "0" => $"{redis} has no append-only persistence, so its restart loses graphs; set appendonly to yes.",
                null => $"{redis} does not say how it is set up; make sure that it has append-only persistence and evicts nothing. " +
                    "Writes cannot wait for its replicas.",
                _ when await ReadSettingAsync(server, "appendfsync") is { } sync and not "always" =>
                    $"{redis} flushes lazily ({sync}), so a power cut can lose the last acknowledged import; set appendfsync to always.",
                _ => null,
            },
        ];
        return [.. risks.OfType<string>()];
    }

    private static async Task<T?> TryAsync<T>(Func<Task<T>> ask)
        where T : class
    {
        try
        {
            return await ask().WaitAsync(Patience);
        }
        catch (Exception error) when (RedisLink.IsOutage(error))
        {
            return null;
        }
    }

    private static async Task<Dictionary<string, string>> ReadInfoAsync(IServer server, RedisValue section)
    {
        try
        {
            return (await server.InfoAsync(section)).SelectMany(part => part).DistinctBy(fact => fact.Key).ToDictionary();
        }
        catch (Exception error) when (error is RedisServerException or RedisCommandException)
        {
            return [];
        }
    }

    private static async Task<string?> ReadSettingAsync(IServer server, string name)
    {
        try
        {
            return (await server.ConfigGetAsync(name)).FirstOrDefault().Value;
        }
        catch (Exception error) when (error is RedisServerException or RedisCommandException)
        {
            // Managed services often refuse CONFIG, and what INFO gave still counts.
            return null;
        }
    }
}
