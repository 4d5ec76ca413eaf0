using System.Diagnostics;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Methods;
using Coterie.Engine.Names;
using Coterie.Engine.Results;
using Coterie.Engine.Threads;

namespace Coterie.Engine.Workers;

/// <summary>
/// One worker's part in one attempt at a job. The kernel gets threads of its own, and the leader stores its checkpoints
/// and its result.
/// </summary>
internal sealed class JobRun(Assignment assignment, int rank, EngineContext engine, StartingStates starts)
    : WorkerRun(assignment, rank, engine)
{
    // A large state takes long to store. Pausing for this many times as long leaves nearly all of the time to the work.
    private const int PausePerStoring = 10;

    private Task _checkpointing = Task.CompletedTask;
    private long _lastCheckpoint = Stopwatch.GetTimestamp();
    private TimeSpan _storing;
    private bool _hasCheckpoint = assignment.Checkpoint is not null;

    private IJobOwner Coordinator => Engine.Peers.Job(Assignment.Job);

    public override bool WantsCheckpoint(bool atPhaseBoundary)
    {
        if (!Team.Leads || !_checkpointing.IsCompleted)
        {
            return false;
        }

        TimeSpan age = Stopwatch.GetElapsedTime(_lastCheckpoint);
        bool hasPausedEnough = age >= Engine.Settings.CheckpointPause && age >= PausePerStoring * _storing;
        return age >= Engine.Settings.CheckpointInterval || (atPhaseBoundary && (!_hasCheckpoint || hasPausedEnough));
    }

    public override void SaveCheckpoint(Bundle state)
    {
        // A checkpoint that could not be stored ends the attempt, so that the job does not run on unprotected.
        _checkpointing.GetAwaiter().GetResult();
        JobProgress progress = Progress;
        _hasCheckpoint = true;
        _lastCheckpoint = Stopwatch.GetTimestamp();
        _checkpointing = Task.Run(async () =>
        {
            StoredBundle stored = await Bundles.WriteAsync(state, Engine.Blocks, IntendAsync, Cancellation);
            await Coordinator.KeepCheckpointAsync(Attempt, new(stored, progress, Assignment.Kernels));
            _storing = Stopwatch.GetElapsedTime(_lastCheckpoint);
        });
    }

    protected override async Task<StoredResult?> WorkAsync()
    {
        Task<StoredNames>? names = null;
        try
        {
            names = Team.Leads ? Task.Run(() => ResultNames.CopyAsync(Graph.OpenNames(), Engine.Blocks, IntendAsync, Cancellation)) : null;
            Bundle state = await starts.ReadAsync(Assignment, Graph, Cancellation);
            string[]? sides = await Engine.Opener.ReadSidesAsync(Assignment.Content);
            SideSplit? split = await SideSplit.FindAsync(sides, Graph.OpenNames);
            (JobOutcome? outcome, Annotations? annotations) = await JobThreads.RunAsync(() => Compute(state, split));
            if (names is null)
            {
                return null;
            }

            Report("storing", 1);
            Bundle result = new() { NeedsSecondFormat = Assignment.Scope is not null };
            outcome!.Grouping.Save(result);
            annotations!.Save(result);
            StoredBundle grouping = await Bundles.WriteAsync(result, Engine.Blocks, IntendAsync, Cancellation);
            string? nullModel = sides is null ? null : outcome.Details.NullModel ?? NullModels.Ordinary;
            JobDetails details = outcome.Details with { NullModel = nullModel };
            return new(grouping, await names, outcome.Resolution, details) { Scope = Assignment.Scope, Sides = sides };
        }
        finally
        {
            // Nothing may be written after the work has ended.
            await Task.WhenAll(_checkpointing, names ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private Task IntendAsync(BlockWrite write) => Coordinator.IntendAsync(Attempt, write);

    private (JobOutcome?, Annotations?) Compute(Bundle state, SideSplit? sides)
    {
        // Once all have read the checkpoint, the next may replace it.
        Team.Exchange(new ReadOnlyMemory<byte>[Team.Size]);
        using WorkerThreads threads = new(Engine.Settings.ThreadCount, JobThreads.GiveWay, Cancellation);
        JobMethod method = Assignment.Method;
        JobContext job = new(this, Team, threads, method.RandomSeed, state)
        {
            MemoryLimit = Engine.Settings.JobMemory,
            FirstSideSize = sides?.FirstSideSize,
        };
        JobOutcome? outcome = JobKernels.Run(method, job);
        return (outcome, Team.Leads ? AnnotatingStep.Run(method, job, outcome!.Grouping, ReadAttributes) : null);

        AttributeReader ReadAttributes() =>
            Engine.Opener.OpenAttributesAsync(Assignment.Content, Assignment.Scope).AsTask().GetAwaiter().GetResult();
    }
}
