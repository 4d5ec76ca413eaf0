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
        await _slots.WaitAsync(cancellation);
        try
        {
            GraphInfo graph = await build();
            outcome = "stored";
            return graph;
        }
        finally
        {
            _slots.Release();
            instruments.ImportTime?.Record(
                Stopwatch.GetElapsedTime(start).TotalSeconds, new KeyValuePair<string, object?>("outcome", outcome));
        }
    }

    public void Dispose() => _slots.Dispose();
}
