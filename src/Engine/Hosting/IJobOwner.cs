using Coterie.Contracts.Errors;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;

namespace Coterie.Engine.Hosting;

/// <summary>One job. A call for an attempt that is over throws a <see cref="TransientException"/>.</summary>
public interface IJobOwner
{
    /// <summary>Queues the job. A repeat with the same graph and method changes nothing.</summary>
    Task<JobInfo> SubmitAsync(string graph, Guid graphId, int version, JobMethod method);

    /// <summary>Answers when the job has ended, or after the wait, which is cut to a few seconds.</summary>
    Task<JobInfo> GetAsync(TimeSpan wait);

    Task<JobInfo> CancelAsync();

    Task DeleteAsync(string? idempotencyKey);

    Task<JobSummary> GetSummaryAsync(ResultOptions options);

    Task<Page<Community>> ReadCommunitiesAsync(ResultOptions options, long start);

    Task<Page<string>> ReadUnassignedAsync(ResultOptions options, long start);

    Task<Page<DendrogramJoin>> ReadDendrogramAsync(long start);

    /// <summary>Null if there is no such job.</summary>
    Task<JobInfo?> DescribeAsync();

    /// <summary>Throws unless the job has succeeded.</summary>
    Task<StoredResult> GetResultAsync();

    /// <summary>For a job that starts from this one. Throws unless this one has succeeded.</summary>
    Task<EarlierJob> OfferAsync();

    /// <summary>Has the job do what it has left to do.</summary>
    /// <param name="hasTurn">Whether it may run.</param>
    Task WakeAsync(bool hasTurn);

    /// <summary>The memory that the job would take on each worker now, or null if it cannot run.</summary>
    Task<long?> FindNeedAsync();

    Task IntendAsync(Guid attempt, BlockWrite write);

    Task KeepCheckpointAsync(Guid attempt, Checkpoint checkpoint);
}
