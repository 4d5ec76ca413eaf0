using Coterie.Contracts.Calls;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Storage;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Jobs;

/// <summary>
/// Takes a job from what its record says to its end: runs attempts on the live engines until one succeeds, and clears up.
/// Every step may be repeated, so after any failure it starts again from the record. It runs on its owner's scheduler.
/// </summary>
internal sealed partial class Coordinator(string id, StoredRecord<JobRecord> record, Account account, EngineContext engine)
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMilliseconds(250);

    private readonly UnbrokenWrites _attempts = new(engine.Store);
    private TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TaskCompletionSource _interrupted = new();
    private Task _driving = Task.CompletedTask;
    private DateTimeOffset _renewed;
    private Turn _turn;
    private bool _storeHasFailed;
    private bool _hasMoreToDo;
    private bool _stopped;

    /// <summary>A turn is good for one attempt.</summary>
    private enum Turn
    {
        None,
        Granted,
        Used,
        AskedForAgain,
    }

    /// <summary>The leader's last report, with the bytes of all workers. Null when no attempt runs.</summary>
    public WorkerStatus? Status { get; private set; }

    /// <summary>Why the job has given up its turn, for people. Null if it has not.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>
    /// Completes when the job is next found to have ended. An id may be used again after a deletion, so that can happen
    /// many times.
    /// </summary>
    public Task NextEnd => _ended.Task;

    private IJobScheduler Queue => engine.Peers.Queue;

    /// <inheritdoc cref="IJobOwner.FindNeedAsync"/>
    public async Task<long?> FindNeedAsync(JobRecord job)
    {
        try
        {
            return engine.Membership.FindLineup() is { } lineup ? await FindNeedAsync(job, lineup) : null;
        }
        catch (Exception error) when (!MayPass(error))
        {
            // The job will fail as soon as it gets a turn, and needs no memory for that.
            return 0;
        }
    }

    /// <summary>
    /// Whether the attempt may still write and commit. After a break of the store, blocks that it has written may be
    /// gone.
    /// </summary>
    public bool IsCurrent(Guid attempt, JobRecord job) => job.Attempt == attempt && _attempts.Includes(attempt);

    public void Wake(bool hasTurn)
    {
        if (hasTurn && _turn != Turn.Used)
        {
            _turn = Turn.Granted;
        }

        _hasMoreToDo = true;
        if (_driving.IsCompleted)
        {
            _driving = DriveAsync();
        }
    }

    /// <summary>Acts at once on a change to the record. Completes when there is nothing left to do.</summary>
    public Task InterruptAsync()
    {
        _interrupted.TrySetResult();
        Wake(hasTurn: false);
        return _driving;
    }

    public async Task DiscardAsync(IReadOnlyCollection<BlockWrite> writes)
    {
        foreach (BlockWrite write in writes)
        {
            await engine.DeleteAsync(write);
        }

        IEnumerable<Guid> deleted = writes.Select(write => write.Id);
        await record.UpdateAsync(job => writes.Count == 0 || job.Writes is null
            ? job
            : job with { Writes = [.. job.Writes.ExceptBy(deleted, write => write.Id)] });
    }

    public void Stop() => _stopped = true;

    private static bool MayPass(Exception error) =>
        TransientException.Covers(error) || error is OperationCanceledException or CoterieException { Code: ErrorCodes.Unavailable };

    private async Task<long?> FindNeedAsync(JobRecord job, Lineup lineup)
    {
        JobMethod method = job.Spec!.ToMethod();
        if (JobNeeds.FindUnknown(method, lineup.Kernels) is not null)
        {
            Obstacle = "waiting for the older silos to leave";
            return null;
        }

        ScopeSize? scope = job.Spec.Inputs?.Size;
        long estimate = await new JobNeeds(engine).EstimateMemoryAsync(job.Spec.Lease, method, scope, lineup.Addresses.Length);
        if (estimate > engine.Settings.JobMemory)
        {
            Obstacle = "waiting for more silos or a larger --job-memory";
            return null;
        }

        Obstacle = job.RunsAlone ? "waiting for the memory of other jobs" : null;
        return job.RunsAlone ? Math.Max(estimate, engine.Settings.OwnJobMemory) : estimate;
    }

    private async Task DriveAsync()
    {
        while (_hasMoreToDo && !_stopped)
        {
            _hasMoreToDo = false;
            _interrupted = new(TaskCreationOptions.RunContinuationsAsynchronously);
            try
            {
                // The lease is renewed first, because the update below fails while the store is away.
                RenewLease(await record.ReadAsync());

                // Reading the record as an update waits for a submission that is under way.
                JobRecord job = await record.UpdateAsync(job => job);
                if (job.IsLive)
                {
                    await AdvanceAsync(job);
                }
                else
                {
                    await FinishAsync(job);
                }
            }
            catch (Exception error) when (!_stopped)
            {
                // The queue wakes the job again in any case.
                engine.Logger.JobInterrupted(id, error.Message);
                _storeHasFailed |= error is CoterieException { Code: ErrorCodes.Unavailable };
                await Task.Delay(PauseAfterFailure, engine.Time);
                _hasMoreToDo |= TransientException.Covers(error);
            }
        }
    }

    private async Task AdvanceAsync(JobRecord job)
    {
        if (_turn == Turn.Used)
        {
            // An owner that its host is replacing lives on until its callers' waits end, but gets no more calls.
            // So it asks for its next turn by a call, which keeps it from ending its successor's attempts.
            _turn = Turn.AskedForAgain;
            engine.Peers.Job(id).WakeAsync(hasTurn: true).Forget();
        }

        if (_turn != Turn.Granted)
        {
            return;
        }

        Lineup lineup = engine.Membership.FindLineup() ?? throw new TransientException("The live silos are not all known yet.");
        try
        {
            if (await FindNeedAsync(job, lineup) is not { } memory)
            {
                await StandAsideAsync(lineup);
                return;
            }

            _turn = Turn.Used;
            if (await RunAttemptAsync(job, lineup, memory) == AttemptEnd.GivesWay)
            {
                await record.UpdateAsync(job =>
                    job.IsLive ? job with { State = JobState.Queued, PausedAt = engine.Time.GetUtcNow(), Attempt = null } : job);
                engine.Logger.JobGaveWay(id);
                await StandAsideAsync(lineup);
            }
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.Busy)
        {
            engine.Logger.JobNeedsAllMemory(id, error.Message);
            await record.UpdateAsync(job => job is { IsLive: true, RunsAlone: false } ? job with { RunsAlone = true } : job);
            await StandAsideAsync(lineup);
            return;
        }
        catch (Exception error) when (!MayPass(error))
        {
            engine.Logger.JobInterrupted(id, error.Message);
            JobError failure = new((error as CoterieException)?.Code ?? ErrorCodes.Internal, error.Message);
            await EndAsync(job => Task.FromResult(job.End(JobState.Failed, engine.Time.GetUtcNow()) with { Error = failure }));
        }
        finally
        {
            Status = null;
        }

        _hasMoreToDo = true;
    }

    private async Task StandAsideAsync(Lineup lineup)
    {
        await StopAndClearAsync();

        // While there is an engine of 0.1.109 the queue may be on it, and would not know the call.
        if (lineup.Kernels != Checkpoint.FirstKernels)
        {
            await Queue.StandAsideAsync(id);
        }

        _turn = Turn.None;
    }

    private async Task EndAsync(Func<JobRecord, Task<JobRecord>> end)
    {
        await record.UpdateAsync(job => job.IsLive ? end(job) : Task.FromResult(job));
        AnnounceEnd();
    }

    private void AnnounceEnd()
    {
        _ended.SetResult();
        _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
        Obstacle = null;
    }

    /// <summary>Ends any attempt, waits until its workers have stopped, and deletes what they have left.</summary>
    private async Task<JobRecord> StopAndClearAsync()
    {
        Task stopping = Task.WhenAll(engine.Membership.LiveAddresses().Select(address => engine.Peers.Worker(address).StopAsync(id)));
        await record.UpdateAsync(job => job.Attempt is null ? job : job with { Attempt = null });
        await stopping;

        // An update has the store confirm the record first. A store that has gone back may need these blocks again.
        JobRecord confirmed = await record.UpdateAsync(job => job);
        await DiscardAsync([.. confirmed.Garbage]);
        return await record.ReadAsync();
    }

    private async Task FinishAsync(JobRecord ended)
    {
        AnnounceEnd();

        // A store that has lost its data may have forgotten a job whose workers still run.
        if (ended.Spec is not null || ended.Deleted || _turn != Turn.None)
        {
            await StopAndClearAsync();
        }

        await record.UpdateAsync(job => job is { Deleted: true, Writes: null or [] } ? JobRecord.Empty : job);

        // This runs as an update, so that no submission or deletion comes between reading the record and leaving the queue.
        await record.UpdateAsync(async job =>
        {
            if (!job.IsLive && !job.Deleted)
            {
                await Queue.DequeueAsync(id, exists: job.Spec is not null);
            }

            return job;
        });
        if (_turn != Turn.None && ended is { Deleted: false, Started: not null, Finished: { } finished })
        {
            string state = ended.State.ToString().ToLowerInvariant();
            double seconds = ended.TimeRunUntil(finished).TotalSeconds;
            engine.Instruments.JobTime?.Record(seconds, new("method", ended.Spec!.Method), new("outcome", state));
            engine.Logger.JobEnded(id, ended.Spec!.Method, ended.Spec.Lease.Graph, state);
        }

        _turn = Turn.None;
    }

    private void RenewLease(JobRecord job)
    {
        // Renewing after a sixth of a term leaves a margin: this runs only every few seconds, and a full store waits only a third.
        if (job is { IsLive: true, Spec.Lease: var lease } && engine.Time.GetUtcNow() - _renewed > lease.Term / 6)
        {
            _renewed = engine.Time.GetUtcNow();
            engine.Peers.Graph(lease.Graph).RenewAsync(lease).Forget();
        }
    }
}
