namespace Coterie;

/// <summary>
/// What an implementation of <see cref="ICoterie"/>, or a test's fake, does for one <see cref="Job"/>.
/// The job has filled in the defaults and checked the options, and its methods say what each operation means.
/// </summary>
public interface IJobOperations
{
    /// <summary>Answers when the job has ended, or after the wait, which may be cut to a few seconds.</summary>
    Task<JobInfo> GetAsync(TimeSpan wait, CancellationToken cancellation);

    Task<JobInfo> CancelAsync(CancellationToken cancellation);

    Task<JobSummary> GetSummaryAsync(ResultOptions options, CancellationToken cancellation);

    /// <summary>A large community may come in several pieces, one after another and with the same id.</summary>
    IAsyncEnumerable<Community> ReadCommunitiesAsync(ResultOptions options, CancellationToken cancellation);

    IAsyncEnumerable<string> ReadUnassignedAsync(ResultOptions options, CancellationToken cancellation);

    IAsyncEnumerable<DendrogramJoin> ReadDendrogramAsync(CancellationToken cancellation);

    Task<IReadOnlyList<string>> ExportAsync(Stream output, string format, ResultOptions options, CancellationToken cancellation);

    Task<Subgraph> GetSubgraphAsync(JobSubgraphOptions options, CancellationToken cancellation);

    Task<CommunityMap> GetMapAsync(MapOptions options, CancellationToken cancellation);

    /// <summary>This has a body so that an implementation written before it still compiles and loads.</summary>
    Task<ResultComparison> CompareAsync(string other, CompareOptions options, CancellationToken cancellation) =>
        throw new NotSupportedException($"{GetType().Name} does not compare results.");

    /// <inheritdoc cref="CompareAsync"/>
    Task<VertexTable> GetVertexTableAsync(JobVertexTableOptions options, CancellationToken cancellation) =>
        throw new NotSupportedException($"{GetType().Name} has no tables.");

    /// <inheritdoc cref="CompareAsync"/>
    Task<CommunityListing> GetCommunityTableAsync(CommunityTableOptions options, CancellationToken cancellation) =>
        throw new NotSupportedException($"{GetType().Name} has no tables.");
}
