using System.Diagnostics.Metrics;

namespace Coterie.Engine.Telemetry;

/// <summary>One engine's metrics. Their tags never hold users' text, so the number of series is bounded.</summary>
public sealed class Instruments
{
    public const string MeterName = "Coterie";

    private readonly Meter? _meter;

    /// <param name="meter">Null to measure nothing, which spares a short command the start of the runtime's metrics.</param>
    public Instruments(Meter? meter)
    {
        _meter = meter;
        SearchTime = Seconds("coterie.search.duration", "The time of a search, without its wait in the queue.", 0.0001);
        QueueTime = Seconds("coterie.queue.wait", "How long a request that found no free thread waited.", 0.0001);
        ImportTime = Seconds("coterie.import.duration", "The time from the end of an upload to the end of its import.", 0.01);
        IndexTime = Seconds("coterie.index.duration", "The time of building a community index.", 0.01);
        JobTime = Seconds("coterie.job.duration", "The time of a job, without its wait in the queue.", 0.1);
        JobResumes = _meter?.CreateCounter<long>(
            "coterie.job.resumes", description: "Times that a job went on after losing or gaining a silo.");
        JobBytesSent = _meter?.CreateCounter<long>("coterie.job.sent", "By", "What this silo's workers have sent to others.");
        Refusals = _meter?.CreateCounter<long>("coterie.queue.refusals", description: "Requests refused because the queue was full.");
        CacheHits = _meter?.CreateCounter<long>("coterie.cache.hits", description: "Blocks that a shard found in the cache.");
        CacheMisses = _meter?.CreateCounter<long>("coterie.cache.misses", description: "Blocks read from the store.");
    }

    public Histogram<double>? SearchTime { get; }

    public Histogram<double>? QueueTime { get; }

    public Histogram<double>? ImportTime { get; }

    public Histogram<double>? IndexTime { get; }

    public Histogram<double>? JobTime { get; }

    public Counter<long>? JobResumes { get; }

    public Counter<long>? JobBytesSent { get; }

    public Counter<long>? Refusals { get; }

    public Counter<long>? CacheHits { get; }

    public Counter<long>? CacheMisses { get; }

    public void Observe(string name, string? unit, string description, Func<long> read) =>
        _meter?.CreateObservableGauge(name, read, unit, description);

    private Histogram<double>? Seconds(string name, string description, double shortest)
    {
        if (_meter is null)
        {
            return null;
        }

        // The bounds are 1, 3, 10, 30 and so on times the shortest.
        double Bound(int step) => Math.Round(shortest * Math.Pow(10, step / 2) * (step % 2 == 0 ? 1 : 3), 6);
        InstrumentAdvice<double> advice = new() { HistogramBucketBoundaries = [.. Enumerable.Range(0, 12).Select(Bound)] };
        return _meter.CreateHistogram(name, "s", description, tags: null, advice);
    }
}
