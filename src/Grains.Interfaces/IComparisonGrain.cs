namespace Coterie.Grains.Interfaces;

/// <summary>Compares the results of any two jobs. The key is 0.</summary>
[Alias("coterie.comparison")]
public interface IComparisonGrain : IGrainWithIntegerKey
{
    /// <summary>The last three are as in <see cref="CompareOptions"/>.</summary>
    [Alias("compare"), Needs(Access.Read), ResponseTimeout("00:05:00")]
    Task<ResultComparison> CompareAsync(string job, string other, int? level, int? otherLevel, int limit);
}
