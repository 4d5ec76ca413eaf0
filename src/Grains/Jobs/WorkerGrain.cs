using Coterie.Contracts.Calls;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;
using Coterie.Engine.Services;
using Coterie.Engine.Workers;
using Coterie.Grains.Placement;
using Orleans.Concurrency;
using Orleans.Core.Internal;
using Orleans.Runtime.Placement;

namespace Coterie.Grains.Jobs;

/// <summary>The worker of the silo whose address is the key. See <see cref="IWorker"/>.</summary>
[Alias("coterie.worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    [Alias("prepare")]
    Task PrepareAsync(Assignment assignment);

    [Alias("watch")]
    Task<WorkerStatus> WatchAsync(string job, Guid attempt);

    [Alias("deliver")]
    Task DeliverAsync(string job, Guid attempt, Parcel parcel);

    [Alias("count-delivered")]
    Task<long> CountDeliveredAsync(string job, Guid attempt);

    [Alias("stop")]
    Task StopAsync(string job);
}

[GrainType("worker"), Reentrant, AddressedPlacement]
internal sealed class WorkerGrain(
    IGrainContext context, ILocalSiloDetails silo, IGrainFactory grains, EngineVersion version, EngineServices engine)
    : JobWorker(silo.SiloAddress.ToParsableString(), version, engine.Context, engine.Results), IGrainBase, IWorkerGrain
{
    public IGrainContext GrainContext => context;

    /// <summary>A call for the worker of a silo that is gone is placed on the caller's silo.</summary>
    private bool IsMisplaced => context.GrainId.Key.ToString() != silo.SiloAddress.ToParsableString();

    Task IWorkerGrain.PrepareAsync(Assignment assignment)
    {
        if (IsMisplaced)
        {
            this.DeactivateOnIdle();
            throw new TransientException("The worker's silo is gone.");
        }

        if (assignment.Kernels is null)
        {
            TakeOverCoordinatorAsync(assignment.Job).Forget();
        }

        return PrepareAsync(assignment);
    }

    Task IWorkerGrain.StopAsync(string job)
    {
        if (IsMisplaced)
        {
            this.DeactivateOnIdle();
        }

        return StopAsync(job);
    }

    public Task OnDeactivateAsync(DeactivationReason reason, CancellationToken token) => StopAllAsync().WaitAsync(token);

    /// <summary>A coordinator of 0.1.109 would ask every live silo for ever. Moved here, it leaves out those that do not belong.</summary>
    private async Task TakeOverCoordinatorAsync(string job)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo.SiloAddress);
        await grains.GetGrain<IJobCoordinatorGrain>(job).AsReference<IGrainManagementExtension>().MigrateOnIdle();
    }
}

/// <summary>Calls a worker grain for the engine.</summary>
internal sealed class WorkerPeer(IWorkerGrain worker) : IWorker
{
    public Task PrepareAsync(Assignment assignment) => worker.PrepareAsync(assignment);

    public Task<WorkerStatus> WatchAsync(string job, Guid attempt) => worker.WatchAsync(job, attempt);

    public Task DeliverAsync(string job, Guid attempt, Parcel parcel) => worker.DeliverAsync(job, attempt, parcel);

    public Task<long> CountDeliveredAsync(string job, Guid attempt) => worker.CountDeliveredAsync(job, attempt);

    public Task StopAsync(string job) => worker.StopAsync(job);
}
