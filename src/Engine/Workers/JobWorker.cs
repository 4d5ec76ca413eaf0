using Coterie.Contracts.Calls;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;
using Coterie.Engine.Results;

namespace Coterie.Engine.Workers;

/// <summary>Runs one engine's part in the attempts at jobs, and shares its job memory among them.</summary>
public class JobWorker(string address, EngineVersion version, EngineContext engine, ResultReader results) : IWorker
{
    private static readonly TimeSpan WatchTime = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<string, WorkerRun> _runs = [];

    public async Task PrepareAsync(Assignment assignment)
    {
        if (assignment.Kernels != version.Kernels || assignment.Checkpoint?.Version > version.Kernels)
        {
            throw new TransientException($"The attempt is not for the kernels of version {version.Kernels}, which the silo {address} has.");
        }

        while (_runs.ContainsKey(assignment.Job))
        {
            await StopAsync(assignment.Job);
        }

        engine.JobMemory.Reserve(assignment.Attempt, assignment.Memory);
        int rank = Array.IndexOf(assignment.Team, address);
        WorkerRun run = assignment.BuildsIndex
            ? new IndexRun(assignment, rank, engine)
            : new JobRun(assignment, rank, engine, new(engine, results));
        _runs[assignment.Job] = run;
        ForgetOnceStoppingAsync(assignment.Job, run).Forget();
    }

    public async Task<WorkerStatus> WatchAsync(string job, Guid attempt)
    {
        WorkerRun run = Find(job, attempt);
        Task<StoredResult?> work = run.KeepRunning();
        bool ended = await Task.WhenAny(work, Task.Delay(WatchTime)) == work;
        return new(run.Progress, run.Notes, run.Team.BytesSent, ended, ended ? await work : null);
    }

    public Task DeliverAsync(string job, Guid attempt, Parcel parcel)
    {
        Find(job, attempt).Team.Receive(parcel);
        return Task.CompletedTask;
    }

    public Task<long> CountDeliveredAsync(string job, Guid attempt)
    {
        WorkerRun run = Find(job, attempt);
        return Task.FromResult(run.HasEnded ? long.MaxValue : run.Team.Delivered);
    }

    public async Task StopAsync(string job)
    {
        if (_runs.TryGetValue(job, out WorkerRun? run))
        {
            await run.StopAsync();
            if (_runs.GetValueOrDefault(job) == run && _runs.Remove(job))
            {
                run.Dispose();
            }
        }
    }

    public Task StopAllAsync() => Task.WhenAll(_runs.Keys.ToList().Select(StopAsync));

    /// <summary>Work that nobody watches stops by itself, and must then give up its memory too.</summary>
    private async Task ForgetOnceStoppingAsync(string job, WorkerRun run)
    {
        await run.Stopping;
        if (_runs.GetValueOrDefault(job) == run)
        {
            await StopAsync(job);
        }
    }

    private WorkerRun Find(string job, Guid attempt) =>
        _runs.GetValueOrDefault(job) is { } run && run.Attempt == attempt
            ? run
            : throw new TransientException("The attempt does not run here.");
}
