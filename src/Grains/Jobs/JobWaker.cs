using Coterie.Grains.Accounting;
using Microsoft.Extensions.Hosting;

namespace Coterie.Grains.Jobs;

/// <summary>
/// Every silo keeps waking the queue, so a job whose coordinator has died goes on within seconds,
/// as does one left by the last run of a server. It also wakes the ledger, which has expired results deleted.
/// </summary>
internal sealed class JobWaker(IGrainFactory grains, EngineSettings settings) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using PeriodicTimer timer = new(EngineSettings.JobWakeInterval, settings.Time);
        do
        {
            grains.GetGrain<IJobQueueGrain>(0).WakeAsync().Ignore();
            grains.GetGrain<ILedgerKeeperGrain>(0).KeepUpAsync().Ignore();
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
