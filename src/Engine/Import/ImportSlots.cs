using System.Diagnostics;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Import;

/// <summary>Lets an engine build only a few imports at once, which bounds their memory. The others wait on disk.</summary>
public sealed class ImportSlots(EngineSettings settings, Instruments instruments) : IDisposable
{
    private readonly SemaphoreSlim _slots = new(Math.Max(2, settings.ThreadCount));

    public async Task<GraphInfo> RunAsync(Func<Task<GraphInfo>> build, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        string outcome = "failed";
        try
        {
            GraphInfo graph = await RunBesideAsync(build, cancellation);
            outcome = "stored";
            return graph;
        }
        finally
        {
            instruments.ImportTime?.Record(
                Stopwatch.GetElapsedTime(start).TotalSeconds, new KeyValuePair<string, object?>("outcome", outcome));
        }
    }

    /// <summary>For work that reads a file as an import does, and is not counted as one.</summary>
    public async Task<T> RunBesideAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        await _slots.WaitAsync(cancellation);
        try
        {
            return await work();
        }
        finally
        {
            _slots.Release();
        }
    }

    public void Dispose() => _slots.Dispose();
}
