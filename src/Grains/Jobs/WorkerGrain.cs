using Coterie.Grains.Upgrades;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Concurrency;
using Orleans.Core.Internal;
using Orleans.Runtime.Placement;

namespace Coterie.Grains.Jobs;

/// <summary>Does jobs' work on the silo whose address is the key. An <see cref="OrleansException"/> means that the silo or the attempt is gone.</summary>
[Alias("coterie.worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>Gets ready to take messages, so that no worker starts before all can hear it. Refuses work for other kernels.</summary>
    [Alias("prepare")]
    Task PrepareAsync(Assignment assignment);

    /// <summary>Starts the work if need be. Answers when it ends, or after a moment, and throws what made it fail. Work that nobody watches stops.</summary>
    [Alias("watch")]
    Task<WorkerStatus> WatchAsync(string job, Guid attempt);

    [Alias("deliver")]
    Task DeliverAsync(string job, Guid attempt, Parcel parcel);

    /// <summary>The number of exchanges whose messages the worker has delivered, or the largest number if its work has ended.</summary>
    [Alias("count-delivered")]
    Task<long> CountDeliveredAsync(string job, Guid attempt);

    /// <summary>Returns when no attempt at the job computes or writes here any more.</summary>
    [Alias("stop")]
    Task StopAsync(string job);
}

/// <param name="Team">The address of each worker, by rank.</param>
/// <param name="Kernels">The version that every worker must have. Null from a coordinator of 0.1.109.</param>
/// <param name="Memory">What each worker reserves at its start.</param>
/// <param name="ExchangeDeadline">The longest that a worker waits for the others.</param>
[GenerateSerializer, Immutable, Alias("coterie.assignment")]
internal sealed record Assignment(
    [property: Id(0)] string Job,
    [property: Id(1)] Guid Attempt,
    [property: Id(2)] string[] Team,
    [property: Id(3)] GraphContent Content,
    [property: Id(4)] JobMethod Method,
    [property: Id(5)] Checkpoint? Checkpoint,
    [property: Id(6)] int? Kernels,
    [property: Id(7)] long Memory,
    [property: Id(8)] TimeSpan ExchangeDeadline);

/// <param name="Result">The leader's, once it has ended.</param>
[GenerateSerializer, Immutable, Alias("coterie.worker-status")]
internal sealed record WorkerStatus(
    [property: Id(0)] JobProgress Progress,
    [property: Id(1)] string[] Notes,
    [property: Id(2)] long BytesSent,
    [property: Id(3)] bool HasEnded,
    [property: Id(4)] StoredResult? Result);

[GrainType("worker"), Reentrant, AddressedPlacement]
internal sealed class WorkerGrain(ILocalSiloDetails silo, SiloVersion version, EngineSettings settings) : Grain, IWorkerGrain
{
    private static readonly TimeSpan WatchTime = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<string, JobRun> _runs = [];
    private readonly JobMemory _memory = new(settings.JobMemory);

    public async Task PrepareAsync(Assignment assignment)
    {
        string address = silo.SiloAddress.ToParsableString();
        if (this.GetPrimaryKeyString() != address)
        {
            DeactivateOnIdle();
            throw new OrleansException("The worker's silo is gone.");
        }

        if (assignment.Kernels is null)
        {
            TakeOverCoordinatorAsync(assignment.Job).Ignore();
        }

        if (assignment.Kernels != version.Kernels || assignment.Checkpoint?.Version > version.Kernels)
        {
            throw new OrleansException($"The attempt is not for the kernels of version {version.Kernels}, which the silo {address} has.");
        }

        while (_runs.ContainsKey(assignment.Job))
        {
            await StopAsync(assignment.Job);
        }

        _memory.Reserve(assignment.Attempt, assignment.Memory);
        JobRun run = ActivatorUtilities.CreateInstance<JobRun>(ServiceProvider, assignment, Array.IndexOf(assignment.Team, address), _memory);
        _runs[assignment.Job] = run;
        ForgetOnceStoppingAsync(assignment.Job, run).Ignore();
    }

    public async Task<WorkerStatus> WatchAsync(string job, Guid attempt)
    {
        JobRun run = Find(job, attempt);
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
        JobRun run = Find(job, attempt);
        return Task.FromResult(run.HasEnded ? long.MaxValue : run.Team.Delivered);
    }

    public async Task StopAsync(string job)
    {
        if (_runs.TryGetValue(job, out JobRun? run))
        {
            await run.StopAsync();
            if (_runs.GetValueOrDefault(job) == run && _runs.Remove(job))
            {
                run.Dispose();
            }
        }
        else if (this.GetPrimaryKeyString() != silo.SiloAddress.ToParsableString())
        {
            DeactivateOnIdle();
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        Task.WhenAll(_runs.Keys.ToList().Select(StopAsync)).WaitAsync(cancellationToken);

    /// <summary>A coordinator of 0.1.109 would ask every live silo for ever. Moved here, it leaves out those that do not belong.</summary>
    private async Task TakeOverCoordinatorAsync(string job)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo.SiloAddress);
        await GrainFactory.GetGrain<IJobCoordinatorGrain>(job).AsReference<IGrainManagementExtension>().MigrateOnIdle();
    }

    /// <summary>Work that nobody watches stops by itself, and must then give up its memory too.</summary>
    private async Task ForgetOnceStoppingAsync(string job, JobRun run)
    {
        await run.Stopping;
        if (_runs.GetValueOrDefault(job) == run)
        {
            await StopAsync(job);
        }
    }

    private JobRun Find(string job, Guid attempt) =>
        _runs.GetValueOrDefault(job) is { } run && run.Attempt == attempt ? run : throw new OrleansException("The attempt does not run here.");
}
