using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;

namespace Coterie.Engine.Results;

/// <summary>The version that a job has run on.</summary>
internal sealed record JobVersion(string Graph, Guid GraphId, int Version);

/// <summary>Measures the weights of a result that 0.1.109 has stored without them, on the version that its job has run on.</summary>
internal sealed class MissingWeights(EngineContext engine, int cacheKey)
{
    // A scan holds a few labels for each vertex, and a volume and a cut for each community.
    private const int BytesPerVertex = 64;

    /// <summary>Null if that version can no longer be read, which must not keep the result from opening.</summary>
    public async Task<ResultWeights?> FindAsync(StoredResult result, JobVersion version, Grouping grouping)
    {
        ColumnId id = result.Grouping.Column;
        if (engine.Cache.Find(id, cacheKey) is not Measured measured)
        {
            measured = await engine.Cache.Loads.GetAsync((id, cacheKey), () => TryMeasureAsync(version, grouping));
            engine.Cache.Add(id, cacheKey, measured, measured.Weights?.Bytes ?? 0);
        }

        return measured.Weights;
    }

    private async Task<Measured> TryMeasureAsync(JobVersion old, Grouping grouping)
    {
        try
        {
            return new(await MeasureAsync(old, grouping));
        }
        catch (CoterieException error) when (error.Code is not (ErrorCodes.Busy or ErrorCodes.Unavailable))
        {
            return new(null);
        }
    }

    private async Task<ResultWeights> MeasureAsync(JobVersion old, Grouping grouping)
    {
        // The rows are held a piece at a time, so they must not add up in the reservation of the request.
        Reservation.Current = null;
        GraphLease lease = await engine.Peers.Graph(old.Graph).LeaseAsync(old.GraphId, old.Version);
        OrderedGraph graph = await engine.Opener.OpenInNameOrderAsync(lease.Content);
        using Reservation memory = engine.Budget.Open("The result", AdmissionPolicy.Page);
        await memory.GrowAsync((long)BytesPerVertex * graph.VertexCount);
        using WorkerThreads alone = new(1, null, CancellationToken.None);

        // The scan blocks while it loads rows, so it takes no thread of the pool.
        return await Task.Factory.StartNew(
            () => ResultWeights.Measure(grouping, graph.Open, alone),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    private sealed record Measured(ResultWeights? Weights);
}
