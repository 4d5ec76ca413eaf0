using Coterie.Contracts.Storage;
using Coterie.Engine.Accounting;
using Coterie.Engine.Hosting;

namespace Coterie.Engine.InProcess;

internal sealed class LedgerActor(Ledger ledger, CancellationToken closed) : Actor(closed), ILedger
{
    public Task NoteChangeAsync(string account) => CallAsync(() => ledger.NoteChangeAsync(account));

    public Task CheckAsync(StorageClaim claim) => CallAsync(() => ledger.CheckAsync(claim));

    public Task ClaimAsync(StorageClaim claim) => CallAsync(() => ledger.ClaimAsync(claim));

    public Task<ListPage<GraphInfo>> FindGraphsAsync(GraphFilter filter) => CallAsync(() => ledger.FindGraphsAsync(filter, KeyInfo.Anyone));

    public Task<ListPage<JobInfo>> FindJobsAsync(JobFilter filter) => CallAsync(() => ledger.FindJobsAsync(filter, KeyInfo.Anyone));

    public Task<KeyUsage[]> GetUsageAsync() => CallAsync(() => ledger.GetUsageAsync(KeyInfo.Anyone));

    public Task<StorageReport> ReportAsync() => CallAsync(ledger.ReportAsync);

    public Task KeepUpAsync() => CallAsync(ledger.KeepUpAsync);

    protected override Task OnCloseAsync() => Task.CompletedTask;
}
