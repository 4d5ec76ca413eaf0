using Coterie.Contracts.Calls;
using Coterie.Engine.Budget;
using Coterie.Engine.Export;
using Coterie.Engine.Hosting;

namespace Coterie.Engine.Services;

/// <summary>One job, whose exports and pictures this engine makes.</summary>
internal sealed class EngineJob(JobInfo info, EngineServices engine) : PagedJob(info, Retry.Transient)
{
    private IJobOwner Owner => engine.Context.Peers.Job(Info.Id);

    private IGraphOwner Graph => engine.Context.Peers.Graph(Info.Graph);

    public override async Task<IReadOnlyList<string>> ExportAsync(
        Stream output, string format, ResultOptions options, CancellationToken cancellation)
    {
        StreamTarget target = new(output);
        await engine.Exporter.WriteResultAsync(new(Info, this), FindGraphAsync, format, options, target, cancellation);
        return target.Notes;

        Task<Graph> FindGraphAsync() => engine.OpenForExportAsync(Info, cancellation);
    }

    protected override Task<JobInfo> AskAsync(TimeSpan wait) => Owner.GetAsync(wait);

    protected override Task<JobInfo> StopAsync() => Owner.CancelAsync();

    protected override Task<JobSummary> SummarizeAsync(ResultOptions options) => Owner.GetSummaryAsync(options);

    protected override Task<Page<Community>> ReadCommunityPageAsync(ResultOptions options, long start) =>
        Owner.ReadCommunitiesAsync(options, start);

    protected override Task<Page<string>> ReadUnassignedPageAsync(ResultOptions options, long start) =>
        Owner.ReadUnassignedAsync(options, start);

    protected override Task<Page<DendrogramJoin>> ReadDendrogramPageAsync(long start) => Owner.ReadDendrogramAsync(start);

    protected override Task<GraphInfo> GetGraphAsync() => Graph.GetAsync(Info.Version);

    protected override Task<GraphLease> LeaseGraphAsync() => Graph.LeaseAsync(Info.GraphId, Info.Version);

    protected override Task<Subgraph> CutAsync(GraphLease lease, int level, JobSubgraphOptions options) => engine.Gate.RunInPoolAsync(
        RequestKind.Picture,
        () => engine.Pictures.CutResultAsync(lease, Info.Id, level, options.Community, options.Around, options.Limit, options.Fringe));

    protected override Task<Survey> SurveyAsync(GraphLease lease, int level, int limit) =>
        engine.Gate.RunInPoolAsync(RequestKind.Picture, () => engine.Pictures.SurveyAsync(lease, Info.Id, level, limit));

    protected override Task<VertexTable> ListVerticesAsync(GraphLease lease, JobVertexTableOptions options) =>
        engine.Gate.RunInPoolAsync(RequestKind.Page, () => engine.Tables.ListResultVerticesAsync(lease, Info.Id, options));

    protected override Task<CommunityListing> ListCommunitiesAsync(CommunityTableOptions options) =>
        engine.Gate.RunInPoolAsync(RequestKind.Page, () => engine.Tables.ListCommunitiesAsync(Info.Id, options));

    protected override Task<ResultComparison> CompareWithAsync(string other, CompareOptions options) =>
        engine.Gate.RunInPoolAsync(RequestKind.Comparison, () => engine.Comparer.CompareAsync(Info.Id, other, options));
}
