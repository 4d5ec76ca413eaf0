using Coterie.Engine.Telemetry;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Coterie.Grains.Graphs;

/// <summary>Wakes every graph when a silo starts, and now and then after, to clear away what a crash has left.</summary>
internal sealed class StartupSweep(IGrainFactory grains, ILogger<StartupSweep> logger) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(30);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using PeriodicTimer timer = new(Interval);
        do
        {
            try
            {
                await grains.GetGrain<ICatalogWriterGrain>(0).TidyAllAsync().WaitAsync(stoppingToken);
            }
            catch (Exception error) when (error is CoterieException or OrleansException or TimeoutException)
            {
                logger.CollectionFailed(error, "the graphs");
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
