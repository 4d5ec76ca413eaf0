using Coterie.Contracts.Calls;
using Coterie.Grains.Interfaces;

namespace Coterie.Client.Grains;

/// <summary>One job, over grain calls.</summary>
internal sealed class GrainJob(JobInfo info, IGrainFactory grains) : PagedJob(info, GrainCalls.Retry)
{
    private IJobGrain Grain => grains.Job(Info.Id);

    private IPictureGrain Pictures => grains.GetGrain<IPictureGrain>(0);

    private ITableGrain Tables => grains.GetGrain<ITableGrain>(0);

    public static Job Open(JobInfo info, IGrainFactory grains) => new(info, new GrainJob(info, grains));

    public override Task<IReadOnlyList<string>> ExportAsync(
        Stream output, string format, ResultOptions options, CancellationToken cancellation) =>
        GrainExport.CopyAsync(grains, export => export.BeginResultAsync(Info.Id, format, options), output, cancellation);

    protected override Task<JobInfo> AskAsync(TimeSpan wait) => Grain.GetAsync(wait);

    protected override Task<JobInfo> StopAsync() => Grain.CancelAsync();

    protected override Task<JobSummary> SummarizeAsync(ResultOptions options) => Grain.GetSummaryAsync(options);

    protected override Task<Page<Community>> ReadCommunityPageAsync(ResultOptions options, long start) =>
        Grain.ReadCommunitiesAsync(options, start);

    protected override Task<Page<string>> ReadUnassignedPageAsync(ResultOptions options, long start) =>
        Grain.ReadUnassignedAsync(options, start);

    protected override Task<Page<DendrogramJoin>> ReadDendrogramPageAsync(long start) => Grain.ReadDendrogramAsync(start);

    protected override Task<GraphInfo> GetGraphAsync() => grains.Graph(Info.Graph).GetAsync(Info.Version);

    protected override Task<GraphLease> LeaseGraphAsync() => grains.Graph(Info.Graph).LeaseAsync(Info.GraphId, Info.Version);

    protected override Task<Subgraph> CutAsync(GraphLease lease, int level, JobSubgraphOptions options) =>
        Pictures.CutResultAsync(lease, Info.Id, level, options.Community, options.Around, options.Limit, options.Fringe);

    protected override Task<Survey> SurveyAsync(GraphLease lease, int level, int limit) =>
        Pictures.SurveyAsync(lease, Info.Id, level, limit);

    protected override Task<VertexTable> ListVerticesAsync(GraphLease lease, JobVertexTableOptions options) =>
        Tables.ListResultVerticesAsync(lease, Info.Id, options);

    protected override Task<CommunityListing> ListCommunitiesAsync(CommunityTableOptions options) =>
        Tables.ListCommunitiesAsync(Info.Id, options);

    protected override Task<ResultComparison> CompareWithAsync(string other, CompareOptions options) =>
        grains.GetGrain<IComparisonGrain>(0).CompareAsync(Info.Id, other, options.Level, options.OtherLevel, options.Limit);
}
