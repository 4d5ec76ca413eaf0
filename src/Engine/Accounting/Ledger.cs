using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Engine.Hosting;

namespace Coterie.Engine.Accounting;

/// <summary>Answers what concerns many graphs and jobs at once. This part counts stored bytes and keeps keys to their quotas.</summary>
public partial class Ledger(EngineContext engine) : ILedger, IDisposable
{
    // Each is a series of the metrics.
    private const int MostReported = 100;

    private readonly LedgerBook _book = new(engine);

    public Task NoteChangeAsync(string account)
    {
        _book.NoteChange(account);
        return Task.CompletedTask;
    }

    public Task CheckAsync(StorageClaim claim) => JudgeAsync(claim, holdsRoom: false);

    public Task ClaimAsync(StorageClaim claim) => JudgeAsync(claim, holdsRoom: true);

    /// <summary>The caller's own, and for an admin that of every key.</summary>
    public async Task<KeyUsage[]> GetUsageAsync(KeyInfo caller)
    {
        await _book.CatchUpAsync();
        IEnumerable<KeyUsage> shown = SumByKey().Where(usage => caller.Role == KeyRole.Admin || usage.Key == caller.Name);
        return [.. shown.UnionBy([new(caller.Name, 0, 0)], usage => usage.Key).OrderBy(usage => usage.Key, StringComparer.Ordinal)];
    }

    public async Task<StorageReport> ReportAsync()
    {
        await _book.CatchUpAsync();
        return new(
            [.. SumByKey()],
            Largest(_book.Graphs.Select(entry => (entry.Latest.Name, entry.Latest.StoredBytes))),
            Largest(_book.Jobs.Select(entry => (entry.Job.Id, entry.Job.StoredBytes))));

        static Dictionary<string, long> Largest(IEnumerable<(string Name, long Bytes)> all) =>
            all.OrderByDescending(one => one.Bytes).Take(MostReported).ToDictionary();
    }

    public void Dispose()
    {
        _book.Dispose();
        GC.SuppressFinalize(this);
    }

    private static string Show(long bytes) => $"{Quantities.FormatBytes(bytes)} ({bytes} bytes)";

    /// <summary>Nothing is awaited between the count and the hold.</summary>
    private async Task JudgeAsync(StorageClaim claim, bool holdsRoom)
    {
        await _book.CatchUpAsync(except: claim.Account);
        long after = _book.CountBytes(claim.Key, except: claim.Account) + claim.Bytes;
        if (after > claim.Limit)
        {
            await _book.CatchUpAsync();
            throw new CoterieException(
                ErrorCodes.QuotaExceeded,
                $"The key '{claim.Key}' uses {Show(_book.CountBytes(claim.Key))} of its quota of {Show(claim.Limit)}, " +
                $"and this would make it at least {Show(after)}; delete graphs, versions or jobs.");
        }

        if (holdsRoom)
        {
            _book.HoldRoom(claim);
        }
    }

    private IEnumerable<KeyUsage> SumByKey()
    {
        Dictionary<string, long> ofGraphs = Sum(_book.Graphs);
        Dictionary<string, long> ofJobs = Sum(_book.Jobs);
        return ofGraphs.Keys.Union(ofJobs.Keys)
            .Select(key => new KeyUsage(key.Length > 0 ? key : null, ofGraphs.GetValueOrDefault(key), ofJobs.GetValueOrDefault(key)));

        static Dictionary<string, long> Sum(IEnumerable<LedgerEntry> entries) => entries
            .SelectMany(entry => entry.Shares)
            .AggregateBy(share => share.Key, 0L, (total, share) => total + share.Value)
            .ToDictionary();
    }
}
