using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>A job. It goes on whether or not anybody watches, and its result stays until it is deleted.</summary>
public sealed class Job(JobInfo info, IJobOperations operations)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    public string Id => Info.Id;

    /// <summary>The job as it was when last heard of.</summary>
    public JobInfo Info { get; private set; } = info;

    /// <summary>The implementation behind this job, for code that reads a large result piece by piece.</summary>
    public IJobOperations Operations => operations;

    public Task<JobInfo> RefreshAsync(CancellationToken cancellation = default) => RefreshAsync(TimeSpan.Zero, cancellation);

    /// <summary>Answers when the job has ended, or after the wait, which may be cut to a few seconds.</summary>
    public async Task<JobInfo> RefreshAsync(TimeSpan wait, CancellationToken cancellation = default)
    {
        Info = await operations.GetAsync(wait, cancellation);
        return Info;
    }

    /// <summary>Returns when the job has ended, in whatever state. Cancelling stops the wait and not the job.</summary>
    public async Task<JobInfo> WaitAsync(IProgress<JobProgress>? progress = null, CancellationToken cancellation = default)
    {
        while (!Info.HasEnded)
        {
            await RefreshAsync(progress is null ? TimeSpan.MaxValue : ProgressInterval, cancellation);
            progress?.Report(Info.Progress);
        }

        return Info;
    }

    /// <summary>Stops the job, and deletes all of it but its record. A job that has ended stays as it is.</summary>
    public async Task<JobInfo> CancelAsync(CancellationToken cancellation = default)
    {
        Info = await operations.CancelAsync(cancellation);
        return Info;
    }

    /// <summary>The whole result in memory. The other reading methods stream it.</summary>
    public async Task<JobResult> GetResultAsync(ResultOptions? options = null, CancellationToken cancellation = default) => new(
        await GetSummaryAsync(options, cancellation),
        await ReadCommunitiesAsync(options, cancellation).ToArrayAsync(cancellation),
        await ReadUnassignedAsync(options, cancellation).ToArrayAsync(cancellation));

    public Task<JobSummary> GetSummaryAsync(ResultOptions? options = null, CancellationToken cancellation = default) =>
        operations.GetSummaryAsync(Plain(options), cancellation);

    /// <summary>By falling size, then by first member.</summary>
    public IAsyncEnumerable<Community> ReadCommunitiesAsync(ResultOptions? options = null, CancellationToken cancellation = default) =>
        CommunityPieces.JoinAsync(operations.ReadCommunitiesAsync(Plain(options), cancellation), cancellation);

    /// <summary>The vertices that are in no community, in name order.</summary>
    public IAsyncEnumerable<string> ReadUnassignedAsync(ResultOptions? options = null, CancellationToken cancellation = default) =>
        operations.ReadUnassignedAsync(Plain(options), cancellation);

    /// <summary>The joins that lead from each level to the next, for the methods that make a dendrogram.</summary>
    public IAsyncEnumerable<DendrogramJoin> ReadDendrogramAsync(CancellationToken cancellation = default) =>
        operations.ReadDendrogramAsync(cancellation);

    /// <summary>Writes the result as a file. Returns notes on what the format cannot hold.</summary>
    /// <param name="format">A format's name, such as <c>json</c>, <c>csv</c> or <c>gexf</c>.</param>
    public Task<IReadOnlyList<string>> ExportAsync(
        Stream output, string format = "json", ResultOptions? options = null, CancellationToken cancellation = default) =>
        operations.ExportAsync(output, format, Plain(options), cancellation);

    /// <summary>A community or the graph, or a dense piece of it that is small enough to draw, with each vertex's communities.</summary>
    public async Task<Subgraph> GetSubgraphAsync(JobSubgraphOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        OptionSet.Validate(options);
        return await operations.GetSubgraphAsync(options, cancellation);
    }

    /// <summary>The largest communities, their strongest links, the levels and the top of the dendrogram.</summary>
    public async Task<CommunityMap> GetMapAsync(MapOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        OptionSet.Validate(options);
        return await operations.GetMapAsync(options, cancellation);
    }

    /// <summary>A sorted page of vertices with their attributes and communities, or of the ranked members of one community.</summary>
    public async Task<VertexTable> GetVertexTableAsync(JobVertexTableOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        options.Check();
        return await operations.GetVertexTableAsync(options, cancellation);
    }

    /// <summary>A sorted page of a level's communities, or of the parts of one.</summary>
    public async Task<CommunityListing> GetCommunityTableAsync(
        CommunityTableOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        OptionSet.Validate(options);
        return await operations.GetCommunityTableAsync(options, cancellation);
    }

    /// <summary>How this result agrees with another job's, and which of its communities match, split or merge there.</summary>
    /// <param name="other">The other job's id. It may have run on any graph, since vertices are matched by name.</param>
    public async Task<ResultComparison> CompareAsync(string other, CompareOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        OptionSet.Validate(options);
        return await operations.CompareAsync(JobId.Checked(other), options, cancellation);
    }

    private static ResultOptions Plain(ResultOptions? options) => options?.WithoutDerived() ?? new();
}
