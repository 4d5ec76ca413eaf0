using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs;
using Coterie.Engine.Services;
using Coterie.Grains.Callers;
using Coterie.Grains.Interfaces;
using Orleans.Concurrency;

namespace Coterie.Grains.Jobs;

/// <inheritdoc cref="IJobScheduler"/>
[Alias("coterie.job-queue")]
internal interface IJobQueueGrain : IGrainWithIntegerKey
{
    [Alias("enqueue")]
    Task EnqueueAsync(string job, long memory);

    [Alias("begin-deletion")]
    Task BeginDeletionAsync(string job, string? idempotencyKey);

    [Alias("was-deleted")]
    Task<bool> WasDeletedAsync(string job, string? idempotencyKey);

    [Alias("dequeue")]
    Task DequeueAsync(string job, bool exists);

    [Alias("stand-aside")]
    Task StandAsideAsync(string job);

    [Alias("must-give-way")]
    Task<bool> MustGiveWayAsync(string job);

    [Alias("wake")]
    Task WakeAsync();
}

[GrainType("jobs"), Reentrant]
internal sealed class JobQueueGrain(IGrainContext context, IGrainFactory grains, EngineServices engine)
    : JobScheduler(engine.Context), IGrainBase, IJobListGrain, IJobQueueGrain
{
    public IGrainContext GrainContext => context;

    public Task EnqueueAsync(string job, long memory) => EnqueueAsync(job, memory, CallerContext.Take());

    async Task<JobInfo[]> IJobListGrain.ListAsync() =>
        CallerContext.Current.SeesAllGraphs ? await ListAsync() : (await grains.GetGrain<ILedgerGrain>(0).FindJobsAsync(new())).Items;
}

/// <summary>Calls the queue grain for the engine.</summary>
internal sealed class JobQueuePeer(IGrainFactory grains) : IJobScheduler
{
    private IJobQueueGrain Queue => grains.GetGrain<IJobQueueGrain>(0);

    /// <summary>The owner travels beside the call, which a queue of 0.1.109 then still knows.</summary>
    public async Task EnqueueAsync(string job, long memory, KeyInfo owner)
    {
        CallerContext.Set(owner);
        await Queue.EnqueueAsync(job, memory);
    }

    public Task BeginDeletionAsync(string job, string? idempotencyKey) => Queue.BeginDeletionAsync(job, idempotencyKey);

    public Task<bool> WasDeletedAsync(string job, string? idempotencyKey) => Queue.WasDeletedAsync(job, idempotencyKey);

    public Task DequeueAsync(string job, bool exists) => Queue.DequeueAsync(job, exists);

    public Task StandAsideAsync(string job) => Queue.StandAsideAsync(job);

    public Task<bool> MustGiveWayAsync(string job) => Queue.MustGiveWayAsync(job);

    public Task WakeAsync() => Queue.WakeAsync();
}
