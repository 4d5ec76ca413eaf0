using System.Diagnostics.Metrics;
using Coterie.Contracts.Calls;
using Coterie.Contracts.Storage;
using Coterie.Engine.Services;
using Coterie.Engine.Telemetry;
using Coterie.Silo.Http.Pipeline;
using Microsoft.Extensions.Hosting;

namespace Coterie.Silo.Hosting;

/// <summary>The stored bytes of the whole cluster as metrics. A gauge cannot wait for the ledger, so its report is fetched ahead.</summary>
internal sealed class StorageGauges(EngineServices engine) : BackgroundService
{
    // OpenTelemetry remembers every series of an instrument, and takes no new ones after 2,000.
    private const int MostSeriesOfMeter = 1500;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    private readonly HashSet<string> _series = [];
    private volatile StorageReport _report = new([], [], []);
    private Meter? _meter;

    public static async Task RefreshBeforeScrapeAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint() is RouteEndpoint { RoutePattern.RawText: AccessControl.MetricsPath })
        {
            await context.RequestServices.GetRequiredService<StorageGauges>().TryRefreshAsync();
        }

        await next(context);
    }

    public override void Dispose()
    {
        _meter?.Dispose();
        base.Dispose();
    }

    /// <summary>For metrics that are pushed.</summary>
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using PeriodicTimer timer = new(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await TryRefreshAsync();
        }
    }

    /// <summary>While the ledger or the store is away, the last report stands.</summary>
    private async Task TryRefreshAsync()
    {
        Task refresh = RefreshAsync();
        refresh.Forget();
        await refresh.WaitAsync(LongestWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task RefreshAsync()
    {
        StorageReport report = await engine.Context.Peers.Ledger.ReportAsync();
        lock (_series)
        {
            if (_meter is null || _series.Count > MostSeriesOfMeter)
            {
                _series.Clear();
                _meter?.Dispose();
                _meter = CreateMeter();
            }

            _series.UnionWith([.. report.Graphs.Keys, .. report.Jobs.Keys]);
            _report = report;
        }
    }

    private Meter CreateMeter()
    {
        Meter meter = new(Instruments.MeterName);
        Observe("key", "What each key has stored.", () => _report.Keys.ToDictionary(usage => usage.Key ?? "-", usage => usage.StoredBytes));
        Observe("graph", "What the largest graphs take in the store.", () => _report.Graphs);

        // Prometheus keeps the label "job" for its targets.
        Observe("job", "What the largest jobs take in the store.", () => _report.Jobs, label: "id");
        return meter;

        void Observe(string kind, string description, Func<Dictionary<string, long>> read, string? label = null) =>
            meter.CreateObservableGauge(
                $"coterie.{kind}.stored",
                () => read().Select(one => new Measurement<long>(one.Value, new KeyValuePair<string, object?>(label ?? kind, one.Key))),
                "By",
                description);
    }
}
