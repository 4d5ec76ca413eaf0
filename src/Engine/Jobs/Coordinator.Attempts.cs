using Coterie.Contracts.Errors;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Jobs;

// One attempt at the job: assigns the workers, watches them, and keeps the result.
internal sealed partial class Coordinator
{
    // A job that itself brings its engine down must not do so for ever.
    private const int MostResumesWithoutProgress = 12;

    private static readonly TimeSpan LongestQuestion = TimeSpan.FromSeconds(1);

    // It doubles with each resume that gets no further, so a phase that is merely slow passes in the end.
    private static readonly TimeSpan FirstExchangeDeadline = TimeSpan.FromMinutes(10);

    private enum AttemptEnd
    {
        Done,
        CutShort,
        GivesWay,
    }

    private async Task<AttemptEnd> RunAttemptAsync(JobRecord job, Lineup lineup, long memory)
    {
        if (job.State == JobState.Running || job.PausedAt is not null)
        {
            job = await StopAndClearAsync();
        }

        if (job.ResumesSinceCheckpoint >= MostResumesWithoutProgress)
        {
            throw new CoterieException(
                ErrorCodes.Internal, $"The job was interrupted {MostResumesWithoutProgress} times in a row without getting further.");
        }

        Assignment assignment = Assign(job, lineup, memory);
        AttemptWorkers workers = new(assignment, engine.Peers);
        await workers.PrepareAsync();
        int resumed = job.State == JobState.Running ? 1 : 0;

        // A job waits for a store that is full or away, however long that takes.
        int ownFault = _storeHasFailed ? 0 : resumed;
        _storeHasFailed = false;
        _attempts.ForgetAll();
        _attempts.Begin(assignment.Attempt);
        await record.UpdateAsync(job => !job.IsLive ? job : job with
        {
            State = JobState.Running,
            Started = job.Started ?? engine.Time.GetUtcNow(),
            Paused = job.PausedAt is { } since ? (job.Paused ?? TimeSpan.Zero) + (engine.Time.GetUtcNow() - since) : job.Paused,
            PausedAt = null,
            Attempt = assignment.Attempt,
            Resumes = job.Resumes + resumed,
            ResumesSinceCheckpoint = job.ResumesSinceCheckpoint + ownFault,
            ResumedFrom = assignment.Checkpoint?.Progress.Phase,
            Silos = assignment.Team.Length,
        });
        engine.Instruments.JobResumes?.Add(resumed);
        Obstacle = null;
        engine.Logger.AttemptBegun(id, assignment.Team.Length, lineup.Kernels);
        workers.Start();
        AttemptEnd end = await WatchAsync(assignment, workers, job.Checkpoint);
        if (end == AttemptEnd.Done && Status is { Result: not null } last)
        {
            await SucceedAsync(assignment.Attempt, last);
        }

        _storeHasFailed = !_attempts.Includes(assignment.Attempt);
        return end;
    }

    private Assignment Assign(JobRecord job, Lineup lineup, long memory)
    {
        Checkpoint? checkpoint = job.Checkpoint;
        if (checkpoint?.Version > lineup.Kernels)
        {
            engine.Logger.CheckpointTooNew(id, lineup.Kernels, checkpoint.Version);
            checkpoint = null;
        }

        TimeSpan deadline = FirstExchangeDeadline * Math.Pow(2, job.ResumesSinceCheckpoint);
        JobSpec spec = job.Spec!;
        return new(id, Guid.NewGuid(), lineup.Addresses, spec.Lease.Content, spec.ToMethod(), checkpoint, lineup.Kernels, memory, deadline)
        {
            Scope = spec.Inputs?.Scope,
            Start = spec.Inputs?.Start,
        };
    }

    /// <summary>Throws as soon as any worker fails.</summary>
    private async Task<AttemptEnd> WatchAsync(Assignment assignment, AttemptWorkers workers, Checkpoint? seen)
    {
        while (!workers.HasEnded)
        {
            Task first = await workers.WaitAsync(_interrupted.Task);
            JobRecord job = await record.ReadAsync();

            // Just after a checkpoint, taking in a new engine or giving way loses no work.
            bool hasNewCheckpoint = job.Checkpoint != seen;
            if (_stopped || !IsCurrent(assignment.Attempt, job) || (hasNewCheckpoint && HasNewcomers()))
            {
                return AttemptEnd.CutShort;
            }

            CheckTimeLimit(assignment.Method, job);
            if (hasNewCheckpoint && await MustGiveWayAsync(assignment))
            {
                return AttemptEnd.GivesWay;
            }

            seen = job.Checkpoint;
            RenewLease(job);
            if (!await workers.TryTakeAnswerAsync(first))
            {
                _interrupted = new(TaskCreationOptions.RunContinuationsAsynchronously);
            }

            Status = workers.Status;
        }

        return AttemptEnd.Done;

        bool HasNewcomers() => engine.Membership.FindLineup() is { } now && now.Addresses.Except(assignment.Team).Any();
    }

    private Task SucceedAsync(Guid attempt, WorkerStatus last) => EndAsync(async job =>
    {
        if (!IsCurrent(attempt, job))
        {
            throw new TransientException("The attempt is over.");
        }

        JobRecord ended = job.End(JobState.Succeeded, engine.Time.GetUtcNow());
        ended = ended with { Result = last.Result, BytesSent = last.BytesSent, Notes = last.Notes };
        await account.ClaimAsync(job.Spec!.Owner, job.Spec.MaxStored, ended.CountBytes());
        return ended;
    });

    private void CheckTimeLimit(JobMethod method, JobRecord job)
    {
        if (method.TimeLimit is { } limit && job.TimeRunUntil(engine.Time.GetUtcNow()) > limit)
        {
            throw new CoterieException(ErrorCodes.Timeout, $"The job passed its --time-limit of {limit.TotalSeconds} s.");
        }
    }

    /// <summary>A queue that does not answer is asked again at the next checkpoint. One of 0.1.109 would not know the call.</summary>
    private async Task<bool> MustGiveWayAsync(Assignment assignment)
    {
        try
        {
            return assignment.Kernels != Checkpoint.FirstKernels && await Queue.MustGiveWayAsync(id).WaitAsync(LongestQuestion);
        }
        catch (Exception error) when (MayPass(error))
        {
            return false;
        }
    }
}
