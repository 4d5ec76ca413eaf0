using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs;
using Coterie.Engine.Workers;

namespace Coterie.Engine.InProcess;

internal sealed class JobActor(JobOwner job, CancellationToken closed) : Actor(closed), IJobOwner
{
    public Task<JobInfo> SubmitAsync(string graph, Guid graphId, int version, JobMethod method) =>
        CallAsync(() => job.SubmitAsync(graph, graphId, version, method));

    public Task<JobInfo> GetAsync(TimeSpan wait) => CallAsync(() => job.GetAsync(wait));

    public Task<JobInfo> CancelAsync() => CallAsync(job.CancelAsync);

    public Task<JobInfo> LabelAsync(string? label) => CallAsync(() => job.LabelAsync(label));

    public Task DeleteAsync(string? idempotencyKey) => CallAsync(() => job.DeleteAsync(idempotencyKey));

    public Task<JobSummary> GetSummaryAsync(ResultOptions options) => CallAsync(() => job.GetSummaryAsync(options));

    public Task<Page<Community>> ReadCommunitiesAsync(ResultOptions options, long start) =>
        CallAsync(() => job.ReadCommunitiesAsync(options, start));

    public Task<Page<string>> ReadUnassignedAsync(ResultOptions options, long start) =>
        CallAsync(() => job.ReadUnassignedAsync(options, start));

    public Task<Page<DendrogramJoin>> ReadDendrogramAsync(long start) => CallAsync(() => job.ReadDendrogramAsync(start));

    public Task<JobInfo?> DescribeAsync() => CallAsync(job.DescribeAsync);

    public Task<StoredResult> GetResultAsync() => CallAsync(job.GetResultAsync);

    public Task<EarlierJob> OfferAsync() => CallAsync(job.OfferAsync);

    public Task WakeAsync(bool hasTurn) => CallAsync(() => job.WakeAsync(hasTurn));

    public Task<long?> FindNeedAsync() => CallAsync(job.FindNeedAsync);

    public Task IntendAsync(Guid attempt, BlockWrite write) => CallAsync(() => job.IntendAsync(attempt, write));

    public Task KeepCheckpointAsync(Guid attempt, Checkpoint checkpoint) => CallAsync(() => job.KeepCheckpointAsync(attempt, checkpoint));

    protected override Task OnCloseAsync()
    {
        job.Stop();
        return Task.CompletedTask;
    }
}

internal sealed class QueueActor(JobScheduler queue, CancellationToken closed) : Actor(closed), IJobScheduler
{
    public Task<JobInfo[]> ListAsync() => CallAsync(queue.ListAsync);

    public Task EnqueueAsync(string job, long memory, KeyInfo owner) => CallAsync(() => queue.EnqueueAsync(job, memory, owner));

    public Task BeginDeletionAsync(string job, string? idempotencyKey) => CallAsync(() => queue.BeginDeletionAsync(job, idempotencyKey));

    public Task<bool> WasDeletedAsync(string job, string? idempotencyKey) => CallAsync(() => queue.WasDeletedAsync(job, idempotencyKey));

    public Task DequeueAsync(string job, bool exists) => CallAsync(() => queue.DequeueAsync(job, exists));

    public Task StandAsideAsync(string job) => CallAsync(() => queue.StandAsideAsync(job));

    public Task<bool> MustGiveWayAsync(string job) => CallAsync(() => queue.MustGiveWayAsync(job));

    public Task WakeAsync() => CallAsync(queue.WakeAsync);

    protected override Task OnCloseAsync() => Task.CompletedTask;
}

internal sealed class WorkerActor(JobWorker worker, CancellationToken closed) : Actor(closed), IWorker
{
    public Task PrepareAsync(Assignment assignment) => CallAsync(() => worker.PrepareAsync(assignment));

    public Task<WorkerStatus> WatchAsync(string job, Guid attempt) => CallAsync(() => worker.WatchAsync(job, attempt));

    public Task DeliverAsync(string job, Guid attempt, Parcel parcel) => CallAsync(() => worker.DeliverAsync(job, attempt, parcel));

    public Task<long> CountDeliveredAsync(string job, Guid attempt) => CallAsync(() => worker.CountDeliveredAsync(job, attempt));

    public Task StopAsync(string job) => CallAsync(() => worker.StopAsync(job));

    protected override Task OnCloseAsync() => worker.StopAllAsync();
}
