using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs;
using Coterie.Engine.Services;
using Coterie.Grains.Callers;
using Coterie.Grains.Interfaces;
using Orleans.Concurrency;

namespace Coterie.Grains.Jobs;

/// <inheritdoc cref="IJobOwner"/>
[Alias("coterie.job-coordinator")]
internal interface IJobCoordinatorGrain : IGrainWithStringKey
{
    [Alias("describe")]
    Task<JobInfo?> DescribeAsync();

    [Alias("get-result")]
    Task<StoredResult> GetResultAsync();

    [Alias("offer")]
    Task<EarlierJob> OfferAsync();

    [Alias("wake")]
    Task WakeAsync(bool hasTurn);

    [Alias("find-need")]
    Task<long?> FindNeedAsync();

    [Alias("intend")]
    Task IntendAsync(Guid attempt, BlockWrite write);

    [Alias("keep-checkpoint")]
    Task KeepCheckpointAsync(Guid attempt, Checkpoint checkpoint);
}

/// <summary>Hosts the owner and the coordinator of the job whose id is the key.</summary>
[GrainType("job"), Reentrant]
internal sealed class JobGrain(IGrainContext context, EngineServices engine)
    : JobOwner(context.GrainId.Key.ToString()!, engine.Context, engine.Results),
        IGrainBase, IJobGrain, IJobCoordinatorGrain, IJobLabelGrain
{
    public IGrainContext GrainContext => context;

    Task<JobInfo> IJobGrain.SubmitAsync(string graph, Guid graphId, int version, JobMethod method) =>
        SubmitAsync(graph, graphId, version, method, CallerContext.Take());
}

/// <summary>Calls a job grain for the engine.</summary>
internal sealed class JobPeer(IGrainFactory grains, string id) : IJobOwner
{
    private IJobGrain Job => grains.GetGrain<IJobGrain>(id);

    private IJobCoordinatorGrain Coordinator => grains.GetGrain<IJobCoordinatorGrain>(id);

    public Task<JobInfo> SubmitAsync(string graph, Guid graphId, int version, JobMethod method) =>
        Job.SubmitAsync(graph, graphId, version, method);

    public Task<JobInfo> GetAsync(TimeSpan wait) => Job.GetAsync(wait);

    public Task<JobInfo> CancelAsync() => Job.CancelAsync();

    public Task DeleteAsync(string? idempotencyKey) => Job.DeleteAsync(idempotencyKey);

    public Task<JobSummary> GetSummaryAsync(ResultOptions options) => Job.GetSummaryAsync(options);

    public Task<Page<Community>> ReadCommunitiesAsync(ResultOptions options, long start) => Job.ReadCommunitiesAsync(options, start);

    public Task<Page<string>> ReadUnassignedAsync(ResultOptions options, long start) => Job.ReadUnassignedAsync(options, start);

    public Task<Page<DendrogramJoin>> ReadDendrogramAsync(long start) => Job.ReadDendrogramAsync(start);

    public Task<JobInfo?> DescribeAsync() => Coordinator.DescribeAsync();

    public Task<StoredResult> GetResultAsync() => Coordinator.GetResultAsync();

    public Task<EarlierJob> OfferAsync() => Coordinator.OfferAsync();

    public Task WakeAsync(bool hasTurn) => Coordinator.WakeAsync(hasTurn);

    public Task<long?> FindNeedAsync() => Coordinator.FindNeedAsync();

    public Task IntendAsync(Guid attempt, BlockWrite write) => Coordinator.IntendAsync(attempt, write);

    public Task KeepCheckpointAsync(Guid attempt, Checkpoint checkpoint) => Coordinator.KeepCheckpointAsync(attempt, checkpoint);
}
