using Coterie.Contracts.Jobs;

namespace Coterie.Contracts.Calls;

/// <summary>
/// A job's operations as short calls to the engine. Whether the engine is in this process or in a cluster is left to the class
/// that makes those calls.
/// </summary>
/// <param name="job">Only what never changes is read from it: its id and its version of the graph.</param>
public abstract class PagedJob(JobInfo job, Retry retry) : IJobOperations
{
    private const int LevelsInEachPart = 160;
    private const int MostCentralMembers = 50;

    protected JobInfo Info => job;

    public Task<JobInfo> GetAsync(TimeSpan wait, CancellationToken cancellation) => retry.RunAsync(() => AskAsync(wait), cancellation);

    public Task<JobInfo> CancelAsync(CancellationToken cancellation) => retry.RunAsync(StopAsync, cancellation);

    public Task<JobSummary> GetSummaryAsync(ResultOptions options, CancellationToken cancellation) =>
        retry.RunAsync(() => SummarizeAsync(options), cancellation);

    public IAsyncEnumerable<Community> ReadCommunitiesAsync(ResultOptions options, CancellationToken cancellation) =>
        Pages.ReadAsync(start => ReadCommunityPageAsync(options, start), retry, cancellation);

    public IAsyncEnumerable<string> ReadUnassignedAsync(ResultOptions options, CancellationToken cancellation) =>
        Pages.ReadAsync(start => ReadUnassignedPageAsync(options, start), retry, cancellation);

    public IAsyncEnumerable<DendrogramJoin> ReadDendrogramAsync(CancellationToken cancellation) =>
        Pages.ReadAsync(ReadDendrogramPageAsync, retry, cancellation);

    public abstract Task<IReadOnlyList<string>> ExportAsync(
        Stream output, string format, ResultOptions options, CancellationToken cancellation);

    public async Task<Subgraph> GetSubgraphAsync(JobSubgraphOptions options, CancellationToken cancellation)
    {
        JobSummary summary = await GetSummaryAsync(new() { Level = options.Level }, cancellation);
        return await retry.RunAsync(async () => await CutAsync(await LeaseGraphAsync(), summary.Level, options), cancellation);
    }

    public async Task<CommunityMap> GetMapAsync(MapOptions options, CancellationToken cancellation)
    {
        ResultOptions largest = new()
        {
            Level = options.Level,
            Members = false,
            MaxCommunities = options.Limit,
            MaxMembers = MostCentralMembers,
        };
        JobSummary summary = await GetSummaryAsync(largest, cancellation);
        Survey survey = await retry.RunAsync(
            async () => await SurveyAsync(await LeaseGraphAsync(), summary.Level, options.Limit), cancellation);
        int vertices = survey.Vertices ?? (await retry.RunAsync(GetGraphAsync, cancellation)).Vertices;
        IAsyncEnumerable<Community> pieces = ReadCommunitiesAsync(largest with { Level = summary.Level }, cancellation);
        Community[] communities = await CommunityPieces.JoinAsync(pieces, cancellation).ToArrayAsync(cancellation);
        MapLevel[] levels = ChooseLevels(summary);
        return new(summary.Method, summary.Seconds, summary.Details, vertices, summary.Level, levels, communities, survey);
    }

    public Task<ResultComparison> CompareAsync(string other, CompareOptions options, CancellationToken cancellation) =>
        retry.RunAsync(() => CompareWithAsync(other, options), cancellation);

    public Task<VertexTable> GetVertexTableAsync(JobVertexTableOptions options, CancellationToken cancellation) =>
        retry.RunAsync(async () => await ListVerticesAsync(await LeaseGraphAsync(), options), cancellation);

    public Task<CommunityListing> GetCommunityTableAsync(CommunityTableOptions options, CancellationToken cancellation) =>
        retry.RunAsync(() => ListCommunitiesAsync(options), cancellation);

    protected abstract Task<JobInfo> AskAsync(TimeSpan wait);

    protected abstract Task<JobInfo> StopAsync();

    protected abstract Task<JobSummary> SummarizeAsync(ResultOptions options);

    protected abstract Task<Page<Community>> ReadCommunityPageAsync(ResultOptions options, long start);

    protected abstract Task<Page<string>> ReadUnassignedPageAsync(ResultOptions options, long start);

    protected abstract Task<Page<DendrogramJoin>> ReadDendrogramPageAsync(long start);

    /// <summary>The version that the job has run on.</summary>
    protected abstract Task<GraphInfo> GetGraphAsync();

    protected abstract Task<GraphLease> LeaseGraphAsync();

    protected abstract Task<Subgraph> CutAsync(GraphLease lease, int level, JobSubgraphOptions options);

    protected abstract Task<Survey> SurveyAsync(GraphLease lease, int level, int limit);

    protected abstract Task<ResultComparison> CompareWithAsync(string other, CompareOptions options);

    protected abstract Task<VertexTable> ListVerticesAsync(GraphLease lease, JobVertexTableOptions options);

    protected abstract Task<CommunityListing> ListCommunitiesAsync(CommunityTableOptions options);

    /// <summary>A dendrogram has a level for each vertex, and the coarsest matter most.</summary>
    private static MapLevel[] ChooseLevels(JobSummary summary)
    {
        int count = summary.Levels.Count;
        int step = (count / LevelsInEachPart) + 1;
        return
        [
            .. Enumerable.Range(0, count)
                .Where(level => level % step == 0 || level >= count - LevelsInEachPart || level == summary.Level)
                .Select(level => new MapLevel(level, summary.Levels[level].Communities, summary.Levels[level].Modularity)
                {
                    StandardModularity = summary.Levels[level].StandardModularity,
                }),
        ];
    }
}
