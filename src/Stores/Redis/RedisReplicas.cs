using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Coterie.Stores.Redis;

/// <summary>Holds back the acknowledgement of a write until replicas have it, where Redis has any.</summary>
/// <param name="wanted">How many replicas a write waits for, if Redis has that many.</param>
public sealed class RedisReplicas(RedisLink link, int wanted, ILogger<RedisReplicas> logger)
{
    private const int WaitMilliseconds = 5000;

    // A primary that has lost its replicas may just have been replaced by one of them. After this long, they are taken to be gone.
    private static readonly TimeSpan Memory = TimeSpan.FromSeconds(20);

    private readonly ConcurrentDictionary<EndPoint, Primary> _primaries = [];

    /// <summary>Whether any write has to wait.</summary>
    public bool AreNeeded => _primaries.Any(primary => primary.Value.Needed > 0);

    /// <param name="primaries">Each with the number of replicas that it has now.</param>
    public void Observe(Dictionary<EndPoint, int> primaries)
    {
        foreach ((EndPoint address, int replicas) in primaries)
        {
            Primary primary = _primaries.GetOrAdd(address, _ => new());
            int needed = Math.Min(replicas, wanted);
            if (needed < primary.Needed && Stopwatch.GetElapsedTime(primary.LastSeen) < Memory)
            {
                continue;
            }

            if (needed < primary.Needed)
            {
                logger.ReplicasGone(EndPointCollection.ToString(address), replicas);
            }

            primary.Needed = needed;
            primary.LastSeen = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Returns when enough replicas have all that was written on these lines to the key's primary.</summary>
    /// <param name="breaks">The link's count before the write. Redis answers for the writes of one connection, and a
    /// new one has none.</param>
    public async Task ConfirmAsync(RedisLines lines, RedisKey key, long breaks)
    {
        if (!AreNeeded)
        {
            return;
        }

        EndPoint? address = lines.IsCluster ? await lines.Writing.GetDatabase().IdentifyEndpointAsync(key) : lines.Address;
        if (address is null || !_primaries.TryGetValue(address, out Primary? primary) || primary.Needed == 0)
        {
            return;
        }

        if (!await primary.WaitAsync(lines.Writing.GetServer(address)) || link.Breaks != breaks)
        {
            throw new CoterieException(
                ErrorCodes.Unavailable,
                "The store's replicas did not confirm the write, as --redis-replicas asks; it may or may not last, " +
                "so send it again with its Idempotency-Key.");
        }
    }

    private sealed class Primary
    {
        private readonly Lock _lock = new();
        private Task _last = Task.CompletedTask;
        private Task<bool>? _next;

        public int Needed { get; set; }

        public long LastSeen { get; set; }

        /// <summary>Callers share a WAIT that begins after they ask, so that a slow replica does not make a queue of them.</summary>
        public Task<bool> WaitAsync(IServer server)
        {
            lock (_lock)
            {
                if (_next is null)
                {
                    _next = WaitAfterAsync(_last, server);
                    _last = _next;
                }

                return _next;
            }
        }

        private async Task<bool> WaitAfterAsync(Task earlier, IServer server)
        {
            await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
            lock (_lock)
            {
                _next = null;
            }

            int needed = Needed;
            return (int)await server.ExecuteAsync("WAIT", needed, WaitMilliseconds) >= needed;
        }
    }
}
