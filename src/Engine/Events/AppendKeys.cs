using System.IO.Hashing;
using System.Text;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Events;

/// <summary>
/// The idempotency keys of a graph's appends. The record's own receipts would last only seconds at hundreds of appends a second,
/// so these are kept as hashes, in a log.
/// </summary>
internal sealed class AppendKeys
{
    private const int FewestKept = 100_000;

    private static readonly TimeSpan Life = TimeSpan.FromHours(24);

    private readonly TimedLog<UsedKey> _log;
    private readonly Dictionary<Guid, UsedKey> _used = [];
    private long _cutoff = long.MinValue;

    private AppendKeys(StoredLog stored, IBlockStore blocks) => _log = new(stored, blocks);

    public StoredLog Stored => _log.Stored;

    public static async Task<AppendKeys> ReadAsync(StoredLog stored, IBlockStore blocks)
    {
        AppendKeys keys = new(stored, blocks);
        await foreach (ArraySegment<UsedKey> some in keys._log.ReadAfterAsync(long.MinValue))
        {
            keys.Remember(some);
        }

        return keys;
    }

    /// <summary>The version that the same request has made, if it is remembered.</summary>
    public int? FindVersion(RequestKey request, DateTimeOffset now)
    {
        UsedKey wanted = UsedKey.Of(request, version: 0, now);
        if (!_used.TryGetValue(wanted.Key, out UsedKey used) || used.Time <= (now - Life).UtcTicks)
        {
            return null;
        }

        return used.Fingerprint == wanted.Fingerprint ? (int)used.Version : throw RequestKey.Reused();
    }

    /// <param name="intend">Records a write before it begins.</param>
    public async Task AddAsync(IEnumerable<RequestKey> requests, int version, DateTimeOffset now, Func<BlockWrite, Task> intend)
    {
        await ForgetOldAsync(now);
        UsedKey[] added = [.. requests.Select(request => UsedKey.Of(request, version, now))];
        Remember(added);
        await _log.AddAsync(added, _cutoff, intend);
    }

    private void Remember(IEnumerable<UsedKey> keys)
    {
        foreach (UsedKey key in keys)
        {
            _used[key.Key] = key;
        }
    }

    private async Task ForgetOldAsync(DateTimeOffset now)
    {
        long cutoff = Math.Max(_cutoff, (now - Life).UtcTicks);
        if (Stored.Segments is [var oldest, ..] && _used.Count - oldest.Count >= FewestKept)
        {
            cutoff = Math.Max(cutoff, oldest.Newest);
        }

        foreach (UsedKey expired in (await _log.ExpireAsync(_cutoff, cutoff)).SelectMany(some => some))
        {
            // The key may have been used anew since.
            if (_used.GetValueOrDefault(expired.Key) == expired)
            {
                _used.Remove(expired.Key);
            }
        }

        _cutoff = cutoff;
    }

    /// <summary>Its fields, in this order, are a stored format.</summary>
    private readonly record struct UsedKey(Guid Key, ulong Fingerprint, long Version, long Time) : ITimed
    {
        public static UsedKey Of(RequestKey request, int version, DateTimeOffset now) => new(
            new(XxHash128.Hash(Encoding.UTF8.GetBytes(request.Key))),
            XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(request.Fingerprint)),
            version,
            now.UtcTicks);
    }
}
