using Coterie.Algorithms.Teamwork;
using Coterie.Grains.Graphs;
using Coterie.Grains.Storage;
using Microsoft.Extensions.Logging;

namespace Coterie.Grains.Jobs;

/// <summary>
/// Takes a job from what its record says to its end: runs attempts on the live silos until one succeeds, and clears up.
/// Every step may be repeated, so after any failure it starts again from the record. It runs on its grain's scheduler.
/// </summary>
internal sealed class Coordinator(
    string id,
    StoredRecord<JobRecord> record,
    IGrainFactory grains,
    GraphOpener opener,
    ISiloStatusOracle silos,
    EngineSettings settings,
    Instruments instruments,
    TimeProvider time,
    ILogger<Coordinator> logger) : IDisposable
{
    // A job that itself brings its silo down must not do so for ever.
    private const int MostResumesWithoutProgress = 12;

    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMilliseconds(250);

    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TaskCompletionSource _interrupted = new();
    private Task _driving = Task.CompletedTask;
    private DateTimeOffset _renewed;
    private Turn _turn;
    private bool _hasMoreToDo;
    private bool _disposed;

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

    public Task Ended => _ended.Task;

    /// <summary>The memory that the job needs on each of the live silos. Refuses a job that cannot fit.</summary>
    public async Task<long> AdmitAsync(GraphLease lease, JobMethod method)
    {
        int workers = Math.Max(1, silos.LiveAddresses().Length);
        long need = await EstimateAsync(lease, method, workers);
        return need <= settings.JobMemory ? need : throw new CoterieException(
            ErrorCodes.LimitExceeded,
            $"The job needs about {Quantities.FormatBytes(need)} on {(workers == 1 ? "its one silo" : $"each of {workers} silos")}, " +
            $"and the limit --job-memory is {Quantities.FormatBytes(settings.JobMemory)}.");
    }

    public void Wake(bool hasTurn)
    {
        (_turn, _hasMoreToDo) = (hasTurn && _turn != Turn.Used ? Turn.Granted : _turn, true);
        _driving = _driving.IsCompleted ? DriveAsync() : _driving;
    }

    /// <summary>Acts at once on a change to the record. Completes when there is nothing left to do.</summary>
    public Task InterruptAsync()
    {
        _interrupted.TrySetResult();
        Wake(hasTurn: false);
        return _driving;
    }

    public async Task DiscardAsync(IReadOnlyCollection<Write> writes)
    {
        foreach (Write write in writes)
        {
            await write.DeleteAsync(grains);
        }

        await record.UpdateAsync(job =>
            writes.Count == 0 || job.Writes is null ? job : job with { Writes = [.. job.Writes.ExceptBy(writes.Select(gone => gone.Id), write => write.Id)] });
    }

    public void Dispose() => _disposed = true;

    private static bool MayPass(Exception error) =>
        Retry.IsTransient(error) || error is OperationCanceledException or CoterieException { Code: ErrorCodes.Unavailable };

    private async Task<long> EstimateAsync(GraphLease lease, JobMethod method, int workers)
    {
        Totals graph = await opener.ReadTotalsAsync(lease.Content);
        return JobKernels.EstimateMemory(method, new JobSize(graph.Vertices, graph.Edges, graph.Weighted, workers, settings.ThreadCount));
    }

    private async Task DriveAsync()
    {
        while (_hasMoreToDo && !_disposed)
        {
            (_hasMoreToDo, _interrupted) = (false, new(TaskCreationOptions.RunContinuationsAsynchronously));
            try
            {
                // As an update, so that a submission under way is waited for.
                JobRecord job = await record.UpdateAsync(job => job);
                await (job.IsLive ? AdvanceAsync(job) : FinishAsync(job));
            }
            catch (Exception error) when (!_disposed)
            {
                // The queue wakes the job again in any case.
                logger.JobInterrupted(id, error.Message);
                await Task.Delay(PauseAfterFailure);
                _hasMoreToDo |= Retry.IsTransient(error);
            }
        }
    }

    private async Task AdvanceAsync(JobRecord job)
    {
        RenewLease(job);
        if (_turn == Turn.Used)
        {
            // An activation that Orleans is replacing lives on until its callers' waits end, but gets no more calls.
            // So asking by a call keeps it from ending its successor's attempts.
            _turn = Turn.AskedForAgain;
            grains.GetGrain<IJobCoordinatorGrain>(id).WakeAsync(hasTurn: true).Ignore();
        }

        if (_turn != Turn.Granted)
        {
            return;
        }

        try
        {
            string[] team = silos.LiveAddresses();
            if (team.Length == 0 || await EstimateAsync(job.Spec!.Lease, job.Spec.ToMethod(), team.Length) > settings.JobMemory)
            {
                Status = new(new("waiting for more silos or a larger --job-memory", job.Checkpoint?.Progress.Fraction ?? 0), [], 0, false, null);
                return;
            }

            _turn = Turn.Used;
            await RunAttemptAsync(job, team);
        }
        catch (Exception error) when (!MayPass(error))
        {
            logger.JobInterrupted(id, error.Message);
            JobError failure = new((error as CoterieException)?.Code ?? ErrorCodes.Internal, error.Message);
            await EndAsync(job => job.End(JobState.Failed, time.GetUtcNow()) with { Error = failure });
        }
        finally
        {
            Status = Status is { Progress.Phase: var phase } && phase.StartsWith("waiting", StringComparison.Ordinal) ? Status : null;
        }

        _hasMoreToDo = true;
    }

    private async Task RunAttemptAsync(JobRecord job, string[] team)
    {
        if (job.State == JobState.Running)
        {
            job = await StopAndClearAsync();
        }

        if (job.ResumesSinceCheckpoint >= MostResumesWithoutProgress)
        {
            throw new CoterieException(ErrorCodes.Internal, $"The job was interrupted {MostResumesWithoutProgress} times in a row without getting further.");
        }

        Assignment assignment = new(id, Guid.NewGuid(), team, job.Spec!.Lease.Content, job.Spec.ToMethod(), job.Checkpoint);
        IWorkerGrain[] workers = Array.ConvertAll(team, address => grains.GetGrain<IWorkerGrain>(address));
        await Task.WhenAll(workers.Select(worker => worker.PrepareAsync(assignment)));
        int resumed = job.State == JobState.Running ? 1 : 0;
        await record.UpdateAsync(job => !job.IsLive ? job : job with
        {
            State = JobState.Running,
            Started = job.Started ?? time.GetUtcNow(),
            Attempt = assignment.Attempt,
            Resumes = job.Resumes + resumed,
            ResumesSinceCheckpoint = job.ResumesSinceCheckpoint + resumed,
            ResumedFrom = job.Checkpoint?.Progress.Phase,
            Silos = team.Length,
        });
        instruments.JobResumes.Add(resumed);
        if (await WatchAsync(assignment, workers) is { Result: { } result } last)
        {
            await EndAsync(job => job.End(JobState.Succeeded, time.GetUtcNow()) with { Result = result, BytesSent = last.BytesSent, Notes = last.Notes });
        }
    }

    /// <summary>The last status, or null if the attempt is to end early. Throws as soon as any worker fails.</summary>
    private async Task<WorkerStatus?> WatchAsync(Assignment assignment, IWorkerGrain[] workers)
    {
        WorkerStatus?[] statuses = new WorkerStatus?[workers.Length];
        Dictionary<Task, int> watches = Enumerable.Range(0, workers.Length).ToDictionary(Watch);
        for (Checkpoint? seen = assignment.Checkpoint; watches.Count > 0;)
        {
            Task first = await Task.WhenAny([_interrupted.Task, .. watches.Keys]);
            JobRecord job = await record.ReadAsync();

            // Just after a checkpoint, taking in a new silo loses no work.
            if (_disposed || job.Attempt != assignment.Attempt || (job.Checkpoint != seen && silos.LiveAddresses().Except(assignment.Team).Any()))
            {
                return null;
            }

            seen = job.Checkpoint;
            RenewLease(job);
            if (!watches.Remove(first, out int rank))
            {
                _interrupted = new(TaskCreationOptions.RunContinuationsAsynchronously);
            }
            else if (!(statuses[rank] = await (Task<WorkerStatus>)first).HasEnded)
            {
                watches[Watch(rank)] = rank;
            }

            Status = statuses[0] is { } leader ? leader with { BytesSent = statuses.Sum(status => status?.BytesSent ?? 0) } : Status;
        }

        return Status;

        Task Watch(int rank)
        {
            Task watch = workers[rank].WatchAsync(id, assignment.Attempt);
            watch.Ignore();
            return watch;
        }
    }

    private async Task EndAsync(Func<JobRecord, JobRecord> end)
    {
        await record.UpdateAsync(job => job.IsLive ? end(job) : job);
        _ended.TrySetResult();
    }

    /// <summary>Ends any attempt, waits until its workers have stopped, and deletes what they have left.</summary>
    private async Task<JobRecord> StopAndClearAsync()
    {
        Task stopping = Task.WhenAll(silos.LiveAddresses().Select(address => grains.GetGrain<IWorkerGrain>(address).StopAsync(id)));
        await record.UpdateAsync(job => job.Attempt is null ? job : job with { Attempt = null });
        await stopping;
        await DiscardAsync([.. (await record.ReadAsync()).Garbage]);
        return await record.ReadAsync();
    }

    private async Task FinishAsync(JobRecord ended)
    {
        _ended.TrySetResult();
        if (ended.Spec is not null)
        {
            await StopAndClearAsync();
        }

        await record.UpdateAsync(job => job is { Deleted: true, Writes: null or [] } ? JobRecord.Empty : job);

        // As an update, so that no submission or deletion comes between the look at the record and the leaving of the queue.
        await record.UpdateAsync(async job =>
        {
            if (!job.IsLive && !job.Deleted)
            {
                await grains.GetGrain<IJobQueueGrain>(0).DequeueAsync(id, exists: job.Spec is not null);
            }

            return job;
        });
        if (_turn != Turn.None && ended is { Deleted: false, Started: { } started, Finished: { } finished })
        {
            string state = ended.State.ToString().ToLowerInvariant();
            instruments.JobTime.Record((finished - started).TotalSeconds, new("method", ended.Spec!.Method), new("outcome", state));
            logger.JobEnded(id, ended.Spec.Method, ended.Spec.Lease.Graph, state);
        }

        _turn = Turn.None;
    }

    private void RenewLease(JobRecord job)
    {
        GraphLease lease = job.Spec!.Lease;
        if (time.GetUtcNow() - _renewed > lease.Term / 4)
        {
            _renewed = time.GetUtcNow();
            grains.GetGrain<IGraphGrain>(lease.Graph).RenewAsync(lease).Ignore();
        }
    }
}
