using Coterie.Algorithms;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Workers;

/// <summary>One worker's part in one attempt. It goes on for as long as its coordinator watches it.</summary>
internal abstract class WorkerRun : IJobHost, IDisposable
{
    private static readonly TimeSpan Unwatched = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource _stop = new(Unwatched);
    private readonly TaskCompletionSource _stopping = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task<StoredResult?>? _work;

    protected WorkerRun(Assignment assignment, int rank, EngineContext engine)
    {
        Assignment = assignment;
        Engine = engine;
        _stop.Token.Register(_stopping.SetResult);
        Team = new(assignment, rank, engine, _stop.Token);
        Progress = assignment.Checkpoint?.Progress ?? new("starting", 0);
    }

    public Guid Attempt => Assignment.Attempt;

    public WorkerTeam Team { get; }

    public JobProgress Progress { get; private set; }

    public string[] Notes { get; private set; } = [];

    public bool HasEnded => _work is { IsCompleted: true };

    /// <summary>Completes when the work is told to stop, or has not been watched for too long.</summary>
    public Task Stopping => _stopping.Task;

    protected Assignment Assignment { get; }

    protected EngineContext Engine { get; }

    protected CancellationToken Cancellation => _stop.Token;

    /// <summary>Is open by the time that <see cref="WorkAsync"/> is called.</summary>
    protected OrderedGraph Graph { get; private set; } = null!;

    /// <summary>Starts the work the first time, and each time lets it go on for a while longer.</summary>
    public Task<StoredResult?> KeepRunning()
    {
        _stop.CancelAfter(Unwatched);
        _work ??= Task.Run(RunAsync);
        return _work;
    }

    public async Task StopAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAny(_work ?? Task.CompletedTask);
    }

    public void Dispose()
    {
        _stop.Dispose();
        Engine.JobMemory.Release(Attempt);
    }

    public IGraphView OpenGraph() => Graph.Open();

    public IGraphView OpenForScan() => Engine.Opener.OpenForScan(Graph);

    public int[] ShareOut(int parts) => Graph.ShareOut(parts);

    public void Report(string phase, double fraction) => Progress = new(phase, Math.Clamp(fraction, Progress.Fraction, 0.99));

    public void Note(string note) => Notes = [.. Notes, note];

    public void Reserve(long bytes) => Engine.JobMemory.Reserve(Attempt, bytes);

    public void CollectGarbage() => HeapRoom.CollectBetweenSteps();

    public abstract bool WantsCheckpoint(bool atPhaseBoundary);

    public abstract void SaveCheckpoint(Bundle state);

    /// <summary>Null unless this worker has stored a result.</summary>
    protected abstract Task<StoredResult?> WorkAsync();

    private async Task<StoredResult?> RunAsync()
    {
        try
        {
            Graph = await Engine.Opener.OpenInNameOrderAsync(Assignment.Content, Assignment.Scope);
            return await WorkAsync();
        }
        catch (Exception error) when (error is not CoterieException && !TransientException.Covers(error))
        {
            throw Explain(error);
        }
    }

    private Exception Explain(Exception error)
    {
        if (error is OperationCanceledException or ObjectDisposedException)
        {
            return new TransientException("The worker was stopped.");
        }

        Engine.Logger.JobFailed(error, Assignment.Job);
        return error is OutOfMemoryException
            ? new CoterieException(
                ErrorCodes.LimitExceeded, "A silo ran out of memory; give it more than its --job-memory and --cache-size together.")
            : new CoterieException(ErrorCodes.Internal, "The job failed inside Coterie; the server's log has the cause.");
    }
}
