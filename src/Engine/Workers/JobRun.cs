using System.Diagnostics;
using Coterie.Algorithms;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Methods;
using Coterie.Engine.Names;
using Coterie.Engine.Results;
using Coterie.Engine.Telemetry;
using Coterie.Engine.Threads;

namespace Coterie.Engine.Workers;

/// <summary>
/// One worker's part in one attempt at a job. The kernel gets threads of its own, and the leader stores its checkpoints
/// and its result.
/// </summary>
internal sealed class JobRun : IJobHost, IDisposable
{
    // A large state takes long to store. Pausing for this many times as long leaves nearly all of the time to the work.
    private const int PausePerStoring = 10;

    private static readonly TimeSpan Unwatched = TimeSpan.FromSeconds(30);

    private readonly Assignment _assignment;
    private readonly JobMemoryLedger _memory;
    private readonly EngineContext _engine;
    private readonly StartingStates _starts;
    private readonly CancellationTokenSource _stop = new(Unwatched);
    private readonly TaskCompletionSource _stopping = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task<StoredResult?>? _work;
    private OrderedGraph _graph = null!;
    private Task _checkpointing = Task.CompletedTask;
    private long _lastCheckpoint = Stopwatch.GetTimestamp();
    private TimeSpan _storing;
    private bool _hasCheckpoint;

    public JobRun(Assignment assignment, int rank, JobMemoryLedger memory, EngineContext engine, StartingStates starts)
    {
        _assignment = assignment;
        _memory = memory;
        _engine = engine;
        _starts = starts;
        _hasCheckpoint = assignment.Checkpoint is not null;
        _stop.Token.Register(_stopping.SetResult);
        Team = new(assignment, rank, engine, _stop.Token);
        Progress = assignment.Checkpoint?.Progress ?? new("starting", 0);
    }

    public Guid Attempt => _assignment.Attempt;

    public WorkerTeam Team { get; }

    public JobProgress Progress { get; private set; }

    public string[] Notes { get; private set; } = [];

    public bool HasEnded => _work is { IsCompleted: true };

    /// <summary>Completes when the work is told to stop, or has not been watched for too long.</summary>
    public Task Stopping => _stopping.Task;

    private IJobOwner Coordinator => _engine.Peers.Job(_assignment.Job);

    /// <summary>Starts the work the first time, and each time lets it go on for a while longer.</summary>
    public Task<StoredResult?> KeepRunning()
    {
        _stop.CancelAfter(Unwatched);
        _work ??= Task.Run(() => _assignment.BuildsIndex ? BuildIndexAsync() : RunAsync());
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
        _memory.Release(Attempt);
    }

    public IGraphView OpenGraph() => _graph.Open();

    public IGraphView OpenForScan() => _engine.Opener.OpenForScan(_graph);

    public int[] ShareOut(int parts) => _graph.ShareOut(parts);

    public void Report(string phase, double fraction) => Progress = new(phase, Math.Clamp(fraction, Progress.Fraction, 0.99));

    public void Note(string note) => Notes = [.. Notes, note];

    public void Reserve(long bytes) => _memory.Reserve(Attempt, bytes);

    public void CollectGarbage() => HeapRoom.CollectBetweenSteps();

    public bool WantsCheckpoint(bool atPhaseBoundary)
    {
        if (!Team.Leads || _assignment.BuildsIndex || !_checkpointing.IsCompleted)
        {
            return false;
        }

        TimeSpan age = Stopwatch.GetElapsedTime(_lastCheckpoint);
        bool hasPausedEnough = age >= _engine.Settings.CheckpointPause && age >= PausePerStoring * _storing;
        return age >= _engine.Settings.CheckpointInterval || (atPhaseBoundary && (!_hasCheckpoint || hasPausedEnough));
    }

    public void SaveCheckpoint(Bundle state)
    {
        // A checkpoint that could not be stored ends the attempt, so that the job does not run on unprotected.
        _checkpointing.GetAwaiter().GetResult();
        JobProgress progress = Progress;
        _hasCheckpoint = true;
        _lastCheckpoint = Stopwatch.GetTimestamp();
        _checkpointing = Task.Run(async () =>
        {
            StoredBundle stored = await Bundles.WriteAsync(state, _engine.Blocks, IntendAsync, _stop.Token);
            await Coordinator.KeepCheckpointAsync(Attempt, new(stored, progress, _assignment.Kernels));
            _storing = Stopwatch.GetElapsedTime(_lastCheckpoint);
        });
    }

    private Task IntendAsync(BlockWrite write) => Coordinator.IntendAsync(Attempt, write);

    private async Task<StoredResult?> RunAsync()
    {
        Task<StoredNames>? names = null;
        try
        {
            _graph = await _engine.Opener.OpenInNameOrderAsync(_assignment.Content, _assignment.Scope);
            names = Team.Leads ? Task.Run(() => ResultNames.CopyAsync(_graph.OpenNames(), _engine.Blocks, IntendAsync, _stop.Token)) : null;
            Bundle state = await _starts.ReadAsync(_assignment, _graph, _stop.Token);
            string[]? sides = await _engine.Opener.ReadSidesAsync(_assignment.Content);
            SideSplit? split = await SideSplit.FindAsync(sides, _graph.OpenNames);
            (JobOutcome? outcome, Annotations? annotations) = await JobThreads.RunAsync(() => Compute(state, split));
            if (names is null)
            {
                return null;
            }

            Report("storing", 1);
            Bundle result = new() { NeedsSecondFormat = _assignment.Scope is not null };
            outcome!.Grouping.Save(result);
            annotations!.Save(result);
            StoredBundle grouping = await Bundles.WriteAsync(result, _engine.Blocks, IntendAsync, _stop.Token);
            string? nullModel = sides is null ? null : outcome.Details.NullModel ?? NullModels.Ordinary;
            JobDetails details = outcome.Details with { NullModel = nullModel };
            return new(grouping, await names, outcome.Resolution, details) { Scope = _assignment.Scope, Sides = sides };
        }
        catch (Exception error) when (error is not CoterieException && !TransientException.Covers(error))
        {
            throw Explain(error);
        }
        finally
        {
            // Nothing may be written after the work has ended.
            await Task.WhenAll(_checkpointing, names ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<StoredResult?> BuildIndexAsync()
    {
        try
        {
            _graph = await _engine.Opener.OpenInNameOrderAsync(_assignment.Content);
            if (await _engine.Indexes.ComputeAsync(_assignment.Content, _graph, this, Team, _stop.Token) is { } index)
            {
                _engine.Indexes.HandOver(Attempt, index);
            }

            return null;
        }
        catch (Exception error) when (error is not CoterieException && !TransientException.Covers(error))
        {
            throw Explain(error);
        }
    }

    private (JobOutcome?, Annotations?) Compute(Bundle state, SideSplit? sides)
    {
        // Once all have read the checkpoint, the next may replace it.
        Team.Exchange(new ReadOnlyMemory<byte>[Team.Size]);
        using WorkerThreads threads = new(_engine.Settings.ThreadCount, JobThreads.GiveWay, _stop.Token);
        JobMethod method = _assignment.Method;
        JobContext job = new(this, Team, threads, method.RandomSeed, state)
        {
            MemoryLimit = _engine.Settings.JobMemory,
            FirstSideSize = sides?.FirstSideSize,
        };
        JobOutcome? outcome = JobKernels.Run(method, job);
        return (outcome, Team.Leads ? AnnotatingStep.Run(method, job, outcome!.Grouping, ReadAttributes) : null);

        AttributeReader ReadAttributes() =>
            _engine.Opener.OpenAttributesAsync(_assignment.Content, _assignment.Scope).AsTask().GetAwaiter().GetResult();
    }

    private Exception Explain(Exception error)
    {
        if (error is OperationCanceledException or ObjectDisposedException)
        {
            return new TransientException("The worker was stopped.");
        }

        _engine.Logger.JobFailed(error, _assignment.Job);
        return error is OutOfMemoryException
            ? new CoterieException(
                ErrorCodes.LimitExceeded, "A silo ran out of memory; give it more than its --job-memory and --cache-size together.")
            : new CoterieException(ErrorCodes.Internal, "The job failed inside Coterie; the server's log has the cause.");
    }
}
