using Coterie.Contracts.Storage;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs;
using Coterie.Engine.Storage;
using Coterie.Engine.Telemetry;
using Coterie.Engine.Versions;

namespace Coterie.Engine.Accounting;

/// <summary>
/// An entry for every graph and job, in memory. Nothing of it is stored: it reads a record again when it is told that this has changed,
/// and all of them whenever it may have missed something.
/// </summary>
internal sealed class LedgerBook(EngineContext engine) : IDisposable
{
    private const int ReadsAtOnce = 64;

    // Silos of 0.1.109 tell of no changes.
    private static readonly TimeSpan TrustAmongOldSilos = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, LedgerEntry> _entries = [];
    private readonly Dictionary<string, long> _bytesByKey = [];
    private readonly Dictionary<string, Hold> _holds = [];
    private readonly HashSet<string> _changed = [];
    private readonly SemaphoreSlim _reading = new(1);
    private long? _breaks;
    private DateTimeOffset _listed;

    public IEnumerable<GraphEntry> Graphs => _entries.Values.OfType<GraphEntry>();

    public IEnumerable<JobEntry> Jobs => _entries.Values.OfType<JobEntry>();

    private bool HasOldSilos => engine.Membership.FindLineup()?.Kernels == EngineVersion.First.Kernels;

    public GraphEntry? FindGraph(string name) => _entries.GetValueOrDefault(Account.OfGraph(name)) as GraphEntry;

    public JobEntry? FindJob(string id) => _entries.GetValueOrDefault(Account.OfJob(id)) as JobEntry;

    /// <summary>With the room that is held for its writes under way.</summary>
    /// <param name="except">An account to leave out.</param>
    public long CountBytes(string key, string? except = null) =>
        _bytesByKey.GetValueOrDefault(key) - (except is null ? 0 : ShareOf(except, key)) + _holds.Values
            .Where(hold => hold.Claim.Key == key && hold.Claim.Account != except)
            .Sum(hold => Math.Max(0, hold.Claim.Bytes - ShareOf(hold.Claim.Account, key)));

    public void HoldRoom(StorageClaim claim) => _holds[claim.Account] = new(claim, engine.Time.GetUtcNow());

    public void NoteChange(string account)
    {
        _changed.Add(account);
        if (_holds.TryGetValue(account, out Hold? hold))
        {
            hold.IsSettled = true;
        }
    }

    /// <summary>An owner that has died after its claim will tell of nothing.</summary>
    public void SettleHoldsBefore(DateTimeOffset time)
    {
        foreach (Hold hold in _holds.Values.Where(hold => hold.Since < time))
        {
            NoteChange(hold.Claim.Account);
        }
    }

    /// <summary>Returns when every change that was noted before has been read.</summary>
    /// <param name="except">An account whose entry the caller does not need.</param>
    public async Task CatchUpAsync(string? except = null)
    {
        await _reading.WaitAsync();
        try
        {
            long breaks = engine.Store.Breaks;
            if (breaks != _breaks || (engine.Time.GetUtcNow() - _listed > TrustAmongOldSilos && HasOldSilos))
            {
                _changed.UnionWith(await ListAccountsAsync());
                _breaks = breaks;
                _listed = engine.Time.GetUtcNow();
            }

            foreach (string[] some in _changed.Where(account => account != except).ToArray().Chunk(ReadsAtOnce))
            {
                await Task.WhenAll(some.Select(ReadAgainAsync));
            }
        }
        finally
        {
            _reading.Release();
        }
    }

    /// <summary>Reads all records again, a few at a time, so that no caller waits for all of them.</summary>
    public async Task RecountAsync()
    {
        foreach (string[] some in (await ListAccountsAsync()).Chunk(ReadsAtOnce))
        {
            _changed.UnionWith(some);
            await CatchUpAsync();
        }
    }

    public void Dispose() => _reading.Dispose();

    private static async Task<T> ReadOnceAsync<T>(StoredRecord<T> record)
        where T : class
    {
        using (record)
        {
            return await record.ReadAsync();
        }
    }

    private long ShareOf(string account, string key) => _entries.GetValueOrDefault(account)?.Shares.GetValueOrDefault(key) ?? 0;

    private async Task<HashSet<string>> ListAccountsAsync()
    {
        string[] graphs = await ReadOnceAsync(GraphCatalog.NamesIn(engine.Store));
        string[] jobs = (await ReadOnceAsync(JobScheduler.RecordIn(engine.Store))).Jobs;
        return [.. graphs.Select(Account.OfGraph), .. jobs.Select(Account.OfJob), .. _entries.Keys];
    }

    private async Task ReadAgainAsync(string account)
    {
        // Only a hold that was settled before the reading began is sure to be in the record.
        Hold? settled = _holds.GetValueOrDefault(account) is { IsSettled: true } hold ? hold : null;
        _changed.Remove(account);
        try
        {
            Replace(account, await Task.Run(() => ReadEntryAsync(account)));
        }
        catch (CoterieException error) when (error.Code != ErrorCodes.Unavailable)
        {
            // One damaged record must not take away everybody's lists.
            engine.Logger.StoreFailed(account, error.Message);
        }
        catch
        {
            _changed.Add(account);
            throw;
        }

        if (settled is not null && _holds.GetValueOrDefault(account) == settled)
        {
            _holds.Remove(account);
        }
    }

    private async Task<LedgerEntry?> ReadEntryAsync(string account)
    {
        if (account.StartsWith(Account.GraphPrefix, StringComparison.Ordinal))
        {
            string name = account[Account.GraphPrefix.Length..];
            return GraphEntry.Of(name, await ReadOnceAsync(GraphRecord.In(engine.Store, name)));
        }

        string id = account[Account.JobPrefix.Length..];
        return JobEntry.Of(id, await ReadOnceAsync(JobOwner.RecordIn(engine.Store, id)));
    }

    private void Replace(string account, LedgerEntry? entry)
    {
        if (_entries.Remove(account, out LedgerEntry? old))
        {
            AddShares(old, sign: -1);
        }

        if (entry is not null)
        {
            _entries[account] = entry;
            AddShares(entry, sign: 1);
        }
    }

    private void AddShares(LedgerEntry entry, int sign)
    {
        foreach ((string key, long bytes) in entry.Shares)
        {
            _bytesByKey[key] = _bytesByKey.GetValueOrDefault(key) + (sign * bytes);
        }
    }

    /// <summary>Room for a write that is about to be committed.</summary>
    private sealed class Hold(StorageClaim claim, DateTimeOffset since)
    {
        public StorageClaim Claim => claim;

        public DateTimeOffset Since => since;

        /// <summary>Whether the write has been committed or has failed.</summary>
        public bool IsSettled { get; set; }
    }
}
