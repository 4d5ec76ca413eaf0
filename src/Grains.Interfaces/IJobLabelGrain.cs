namespace Coterie.Grains.Interfaces;

/// <summary>The label of the job whose id is the key.</summary>
[Alias("coterie.job-label")]
public interface IJobLabelGrain : IGrainWithStringKey
{
    /// <param name="label">Null or empty for none.</param>
    [Alias("label"), Needs(Access.Analyse)]
    Task<JobInfo> LabelAsync(string? label);
}
