using System.Diagnostics;
using System.Security.Cryptography;
using Coterie.Client.Connecting;
using Coterie.Stores.Redis;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Coterie.Silo.Membership;

/// <summary>Looks at Redis twice a second, so that a silo follows a failover and mends a loss even while it has nothing to write.</summary>
internal sealed class RedisWatch(
    RedisLink link, RedisReplicas replicas, RedisMembership membership, BlockWatch blocks, SiloSecret secret, ILogger<RedisWatch> logger)
    : IDisposable
{
    // A random value that is made anew when Redis has been emptied, which need not break any connection.
    private const string EraKey = Connections.ServiceId + "/era";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestLoading = TimeSpan.FromMinutes(5);

    private readonly PeriodicTimer _timer = new(Interval);
    private RedisLines? _surveyed;
    private string? _era;

    /// <summary>Whether the last look failed.</summary>
    public bool IsFailing { get; private set; }

    /// <summary>Takes the first look, and goes on until disposed of.</summary>
    public async Task StartAsync(CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        while (await TryLookAsync().WaitAsync(cancellation) is { } error)
        {
            // After its own restart, Redis refuses commands until it has read its files.
            if (!RedisErrors.IsLoading(error) || Stopwatch.GetElapsedTime(start) > LongestLoading)
            {
                throw error as CoterieException ?? new(ErrorCodes.Unavailable, $"Cannot write to Redis at {link.Address}: {error.Message}");
            }

            await Task.Delay(Interval, cancellation);
        }

        _ = WatchAsync();
    }

    public void Dispose() => _timer.Dispose();

    private static async Task<string> AgreeAsync(RedisLines lines, string key, string proposal) =>
        (await lines.Reading.RunAsync(RedisScripts.Agree, key, proposal)).ToString();

    private async Task WatchAsync()
    {
        while (await _timer.WaitForNextTickAsync())
        {
            Exception? error = await TryLookAsync();
            if (error is not null && !IsFailing)
            {
                logger.RedisAway(link.Address, error.Message);
            }
            else if (error is null && IsFailing)
            {
                logger.RedisBack(link.Address);
            }

            IsFailing = error is not null;
        }
    }

    /// <summary>Returns what went wrong. Nothing may end the watch.</summary>
    private async Task<Exception?> TryLookAsync()
    {
        try
        {
            await LookAsync();
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }

    private async Task LookAsync()
    {
        replicas.Observe(await link.FollowAsync());
        RedisLines lines = link.Lines;
        secret.Adopt(await blocks.LookAsync(secret.Current));
        string era = await AgreeAsync(lines, EraKey, RandomNumberGenerator.GetHexString(32));
        if (era != _era)
        {
            _era = era;
            link.NoteBreak();
        }

        if (!membership.IsExcluded)
        {
            await membership.DemandMemberAsync();
        }

        if (!ReferenceEquals(lines, _surveyed))
        {
            await SurveyAsync(lines);
        }
    }

    /// <summary>Warns of risky settings on each new primary, or on every node of a Redis Cluster.</summary>
    private async Task SurveyAsync(RedisLines lines)
    {
        if (_surveyed is not null)
        {
            logger.PrimaryChanged(link.Address);
        }

        _surveyed = lines;
        IEnumerable<IServer> servers = lines.Reading.GetServers().Where(server => server.IsConnected);
        foreach (string[] risks in await Task.WhenAll(servers.Select(RedisNode.FindRisksAsync)))
        {
            Array.ForEach(risks, logger.Risk);
        }
    }
}
