namespace Coterie.Grains.Interfaces;

/// <summary>Lists and stored bytes, as far as the caller's key may see them. There is one, with the key 0.</summary>
[Alias("coterie.ledger")]
public interface ILedgerGrain : IGrainWithIntegerKey
{
    [Alias("find-graphs"), Needs(Access.Read)]
    Task<ListPage<GraphInfo>> FindGraphsAsync(GraphFilter filter);

    [Alias("find-jobs"), Needs(Access.Read)]
    Task<ListPage<JobInfo>> FindJobsAsync(JobFilter filter);

    [Alias("get-usage"), Needs(Access.Read)]
    Task<KeyUsage[]> GetUsageAsync();
}
