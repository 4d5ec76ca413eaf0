namespace Coterie.Grains.Interfaces;

/// <summary>The list of jobs. There is one, with the key 0.</summary>
[Alias("coterie.job-list")]
public interface IJobListGrain : IGrainWithIntegerKey
{
    /// <summary>Oldest first.</summary>
    [Alias("list"), Needs(Access.Read)]
    Task<JobInfo[]> ListAsync();
}
