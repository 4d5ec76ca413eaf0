using Coterie.Grains.Interfaces;

namespace Coterie;

/// <summary>The job whose id is the key. An id is 16 hexadecimal digits in lower case, which whoever submits the job chooses.</summary>
[Alias("coterie.job")]
public interface IJobGrain : IGrainWithStringKey
{
    /// <summary>Queues the job. A repeat with the same graph and method changes nothing.</summary>
    /// <param name="graphId">The <see cref="GraphInfo.Id"/> that the graph must still have.</param>
    [Alias("submit"), Needs(Access.Analyse)]
    Task<JobInfo> SubmitAsync(string graph, Guid graphId, int version, JobMethod method);

    /// <summary>Answers when the job has ended, or after the wait, which is cut to a few seconds.</summary>
    [Alias("get"), Needs(Access.Read)]
    Task<JobInfo> GetAsync(TimeSpan wait);

    /// <summary>A job that has ended stays as it is.</summary>
    [Alias("cancel"), Needs(Access.Analyse)]
    Task<JobInfo> CancelAsync();

    /// <summary>Stops the job if need be, and deletes it with its result.</summary>
    [Alias("delete"), Needs(Access.Analyse)]
    Task DeleteAsync(string? idempotencyKey);

    [Alias("get-summary"), Needs(Access.Read)]
    Task<JobSummary> GetSummaryAsync(ResultOptions options);

    /// <summary>A community with more members than fit a page goes on in the next, under the same id.</summary>
    /// <param name="start">0, or the <see cref="Page{T}.Next"/> of the page before.</param>
    [Alias("read-communities"), Needs(Access.Read, Audited = true)]
    Task<Page<Community>> ReadCommunitiesAsync(ResultOptions options, long start);

    /// <param name="start">0, or the <see cref="Page{T}.Next"/> of the page before.</param>
    [Alias("read-unassigned"), Needs(Access.Read)]
    Task<Page<string>> ReadUnassignedAsync(ResultOptions options, long start);

    /// <param name="start">0, or the <see cref="Page{T}.Next"/> of the page before.</param>
    [Alias("read-dendrogram"), Needs(Access.Read, Audited = true)]
    Task<Page<DendrogramJoin>> ReadDendrogramAsync(long start);
}
