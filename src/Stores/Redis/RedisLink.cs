using System.Net;
using StackExchange.Redis;

namespace Coterie.Stores.Redis;

/// <summary>
/// A silo's way to Redis, which follows the primary through failovers. The client library alone is slow to notice one
/// that breaks no connection, and may choose a former primary that has come back, so outside a Redis Cluster it is
/// given only one server at a time.
/// </summary>
public sealed class RedisLink(ConfigurationOptions options, Sentinels? sentinels) : IDisposable
{
    private RedisLines? _lines;
    private EndPoint? _namedBySentinels;
    private string? _clusterPrimaries;
    private long _breaks;

    public RedisLines Lines => _lines!;

    public string Address => EndPointCollection.ToString(Lines.Address);

    /// <summary>Rises whenever Redis may have lost writes: it cannot restart or fail over without this.</summary>
    public long Breaks => Interlocked.Read(ref _breaks);

    /// <summary>Whether an error only means that Redis cannot be used just now.</summary>
    public static bool IsOutage(Exception error) =>
        error is RedisException or RedisCommandException or TimeoutException or ObjectDisposedException;

    public static async Task<RedisLink> ConnectAsync(ConfigurationOptions options)
    {
        // While Redis is away, operations fail at once and do not pile up. A large import may keep it busy for a while.
        options.BacklogPolicy = BacklogPolicy.FailFast;
        options.ReconnectRetryPolicy = new LinearRetry(500);
        options.AsyncTimeout = Math.Max(options.AsyncTimeout, 15_000);
        options.AbortOnConnectFail = true;
        options.AllowAdmin = true;

        // Only the first address is named: after a password with a comma in it, the others could be its pieces.
        string failure = $"Cannot use Redis at {EndPointCollection.ToString(options.EndPoints[0])}";
        RedisLink? link = null;
        try
        {
            link = new(options, options.ServiceName is null ? null : await Sentinels.ConnectAsync(options));
            await link.OpenAsync(await link.AskSentinelsAsync());
            if (options.DefaultDatabase > 0 && link.Lines.IsCluster)
            {
                throw new CoterieException(
                    ErrorCodes.InvalidOption,
                    $"{failure}: a Redis Cluster has only database 0, so defaultDatabase cannot keep clusters apart; " +
                    "give each a Redis of its own.");
            }

            return link;
        }
        catch (Exception error)
        {
            link?.Dispose();
            if (error is RedisException refusal)
            {
                throw new CoterieException(ErrorCodes.Unavailable, $"{failure}: {RedisLines.Explain(refusal)}.");
            }

            throw;
        }
    }

    public void NoteBreak() => Interlocked.Increment(ref _breaks);

    /// <summary>Moves to the primary if that has changed. Returns each primary with the number of its replicas.</summary>
    public async Task<Dictionary<EndPoint, int>> FollowAsync()
    {
        if (Lines.IsCluster)
        {
            return await FollowClusterAsync();
        }

        SentinelView? view = await AskSentinelsAsync();
        if ((view is not null && !view.Primary.Equals(_namedBySentinels)) || await IsReplacedAsync(view))
        {
            await OpenAsync(view);
        }

        RedisNode node = await RedisNode.TryAskAsync(Lines.Reading.GetServer(Lines.Address))
            ?? throw new RedisException("It does not answer.");
        return new() { [Lines.Address] = Math.Max(node.Replicas, view?.Replicas ?? 0) };
    }

    public void Dispose()
    {
        _lines?.Dispose();
        sentinels?.Dispose();
    }

    private async Task<SentinelView?> AskSentinelsAsync() => sentinels is null ? null : await sentinels.AskAsync();

    /// <summary>Where to look for the primary.</summary>
    private EndPoint[] Candidates(SentinelView? view)
    {
        if (sentinels is null)
        {
            return [.. options.EndPoints];
        }

        return view is null ? [] : [view.Primary];
    }

    private async Task<bool> IsReplacedAsync(SentinelView? view)
    {
        IServer server = Lines.Reading.GetServer(Lines.Address);
        if (await RedisNode.TryAskAsync(server) is not { } node)
        {
            // To the same address the library connects again by itself.
            return Candidates(view).Any(candidate => !candidate.Equals(Lines.Address));
        }

        // The library refuses writes to a server that it has seen as a replica, even if that is over.
        return node.IsReplica || server.IsReplica || Lines.Writing.GetServer(Lines.Address).IsReplica;
    }

    private async Task OpenAsync(SentinelView? view)
    {
        RedisException? firstFailure = null;
        foreach (EndPoint candidate in Candidates(view))
        {
            try
            {
                Use(await RedisLines.OpenAsync(options, candidate));
                _namedBySentinels = view?.Primary;
                return;
            }
            catch (RedisException error)
            {
                firstFailure ??= error;
            }
        }

        throw firstFailure ?? new RedisException($"no Sentinel names a primary for the service {options.ServiceName}");
    }

    private void Use(RedisLines lines)
    {
        lines.Reading.ConnectionFailed += NoteFailure;
        lines.Writing.ConnectionFailed += NoteFailure;
        RedisLines? old = _lines;
        NoteBreak();
        _lines = lines;
        old?.Dispose();
    }

    private void NoteFailure(object? sender, ConnectionFailedEventArgs failure)
    {
        if (failure.ConnectionType == ConnectionType.Interactive)
        {
            NoteBreak();
        }
    }

    /// <summary>
    /// After a failover the library can keep sending a slot's commands to its former primary, so a new primary means
    /// new connections.
    /// </summary>
    private async Task<Dictionary<EndPoint, int>> FollowClusterAsync()
    {
        IServer[] servers = Lines.Reading.GetServers();
        RedisNode[] nodes = [.. (await Task.WhenAll(servers.Select(RedisNode.TryAskAsync))).OfType<RedisNode>()];
        string?[] views = await Task.WhenAll(nodes.Select(node => RedisNode.TryListPrimariesAsync(Lines.Reading.GetServer(node.Address))));

        // The nodes learn of a failover one by one, and this changes until they agree.
        string primaries = string.Join(';', views.OfType<string>().Distinct().Order(StringComparer.Ordinal));
        if (primaries.Length > 0)
        {
            _clusterPrimaries ??= primaries;
        }

        if (primaries.Length > 0 && primaries != _clusterPrimaries)
        {
            Use(await RedisLines.OpenAsync(options, nodes[0].Address));
            _clusterPrimaries = primaries;
        }

        return nodes.Where(node => !node.IsReplica).ToDictionary(node => node.Address, node => node.Replicas);
    }
}
