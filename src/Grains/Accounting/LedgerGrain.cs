using Coterie.Contracts.Storage;
using Coterie.Engine.Accounting;
using Coterie.Engine.Hosting;
using Coterie.Engine.Services;
using Coterie.Grains.Callers;
using Coterie.Grains.Interfaces;
using Orleans.Concurrency;

namespace Coterie.Grains.Accounting;

/// <inheritdoc cref="ILedger"/>
[Alias("coterie.ledger-keeper")]
internal interface ILedgerKeeperGrain : IGrainWithIntegerKey
{
    [Alias("note-change")]
    Task NoteChangeAsync(string account);

    [Alias("check")]
    Task CheckAsync(StorageClaim claim);

    [Alias("claim")]
    Task ClaimAsync(StorageClaim claim);

    [Alias("report")]
    Task<StorageReport> ReportAsync();

    [Alias("keep-up")]
    Task KeepUpAsync();
}

[GrainType("ledger"), Reentrant]
internal sealed class LedgerGrain(IGrainContext context, EngineServices engine)
    : Ledger(engine.Context), IGrainBase, ILedgerGrain, ILedgerKeeperGrain
{
    public IGrainContext GrainContext => context;

    public Task<ListPage<GraphInfo>> FindGraphsAsync(GraphFilter filter) => FindGraphsAsync(filter, CallerContext.Take());

    public Task<ListPage<JobInfo>> FindJobsAsync(JobFilter filter) => FindJobsAsync(filter, CallerContext.Take());

    public Task<KeyUsage[]> GetUsageAsync() => GetUsageAsync(CallerContext.Take());
}

/// <summary>Calls the ledger grain for the engine.</summary>
internal sealed class LedgerPeer(IGrainFactory grains) : ILedger
{
    private ILedgerKeeperGrain Keeper => grains.GetGrain<ILedgerKeeperGrain>(0);

    public Task NoteChangeAsync(string account) => Keeper.NoteChangeAsync(account);

    public Task CheckAsync(StorageClaim claim) => Keeper.CheckAsync(claim);

    public Task ClaimAsync(StorageClaim claim) => Keeper.ClaimAsync(claim);

    public Task<StorageReport> ReportAsync() => Keeper.ReportAsync();
}
