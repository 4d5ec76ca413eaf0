using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>How long a graph's old versions and results are kept. What is null does not expire. The latest version always stays.</summary>
[GenerateSerializer, Immutable, Alias("coterie.retention-rules")]
public sealed record Retention
{
    /// <summary>A hundred years in seconds, which can be added to any date of today.</summary>
    internal const double Longest = 100 * 365 * 86_400.0;

    [Id(0), Option("Only the last so many versions are kept.", AtLeast = 1, AtMost = 10_000)]
    public int? KeepVersions { get; init; }

    [Id(1), Option("A version other than the latest is deleted this long after it was made.", Above = 0, AtMost = Longest)]
    public TimeSpan? KeepVersionsFor { get; init; }

    [Id(2), Option("A job on the graph is deleted with its result this long after it has ended.", Above = 0, AtMost = Longest)]
    public TimeSpan? KeepResultsFor { get; init; }
}
