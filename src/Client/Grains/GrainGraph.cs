using Coterie.Contracts.Calls;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;
using Coterie.Grains.Interfaces;

namespace Coterie.Client.Grains;

/// <summary>One version of a graph, over grain calls.</summary>
internal sealed class GrainGraph(GraphInfo info, IGrainFactory grains, SearchPool pool, TimeProvider time)
    : LeasedGraph(info, pool, GrainCalls.Retry, time)
{
    private IContentGrain Content => grains.GetGrain<IContentGrain>(0);

    private IPictureGrain Pictures => grains.GetGrain<IPictureGrain>(0);

    public override Task<IReadOnlyList<string>> ExportAsync(Stream output, ExportOptions options, CancellationToken cancellation) =>
        GrainExport.CopyAsync(grains, export => BeginExportAsync(export, options, ofAttributes: false), output, cancellation);

    public override Task ExportAttributesAsync(Stream output, ExportOptions options, CancellationToken cancellation) =>
        GrainExport.CopyAsync(grains, export => BeginExportAsync(export, options, ofAttributes: true), output, cancellation);

    protected override Task<GraphLease> LeaseAsync() => grains.Graph(Info.Name).LeaseAsync(Info.Id, Info.Version);

    protected override Task RenewAsync(GraphLease lease) => grains.Graph(Info.Name).RenewAsync(lease);

    // The owner of a graph without an index may be a silo of 0.1.109, which does not know the call.
    protected override Task<IndexStatus> AskIndexStatusAsync() => Info.Indexed
        ? grains.Index(Info.Name).GetIndexStatusAsync(Info.Id, Info.Version)
        : Task.FromResult(new IndexStatus(IndexState.None, null, null, 0));

    protected override async Task<Job> SubmitAsync(string id, JobMethod method)
    {
        GivenCommunities.Check(method);
        JobInfo job = await grains.Job(id).SubmitAsync(Info.Name, Info.Id, Info.Version, GivenCommunities.InArrays(method));
        if (FindDropped(method, job.Options) is not { } dropped)
        {
            return GrainJob.Open(job, grains);
        }

        await grains.Job(id).DeleteAsync(idempotencyKey: null);
        throw NewerCalls.TooOldFor(dropped);
    }

    protected override Task<Page<string>> ReadVertexPageAsync(GraphLease lease, string prefix, long start) =>
        Content.ReadVerticesAsync(lease, prefix, start);

    protected override Task<Page<Edge>> ReadEdgePageAsync(GraphLease lease, long start) => Content.ReadEdgesAsync(lease, start);

    protected override Task<Page<VertexAttributes>> ReadAttributePageAsync(GraphLease lease, long start) =>
        Content.ReadAttributesAsync(lease, start);

    protected override Task<DegreeCount[]> CountDegreesAsync(GraphLease lease) => Pictures.CountDegreesAsync(lease);

    protected override Task<Subgraph> CutAsync(GraphLease lease, SubgraphOptions options) =>
        Pictures.CutAsync(lease, options.Vertices?.ToArray(), options.Seeds?.ToArray() ?? [], options.Limit, options.Fringe);

    protected override Task<VertexTable> ListVerticesAsync(GraphLease lease, VertexTableOptions options) =>
        grains.GetGrain<ITableGrain>(0).ListVerticesAsync(lease, options);

    /// <summary>An older silo passes over the fields that it does not know, and so takes the job without them.</summary>
    private static string? FindDropped(JobMethod sent, JobMethod taken)
    {
        if (GivenCommunities.Of(sent) is not null && GivenCommunities.Of(taken) is null)
        {
            return "--from FILE";
        }

        return OptionSet.ChangedAndNewer(sent).FirstOrDefault(option => Equals(option.Get(taken), option.Default))?.Flag;
    }

    // A silo of 0.1.109 knows only the calls without the switch.
    private Task BeginExportAsync(IExportGrain export, ExportOptions options, bool ofAttributes) => (options.Verbatim, ofAttributes) switch
    {
        (true, _) => export.BeginVerbatimAsync(Info, options.Format, ofAttributes),
        (false, true) => export.BeginAttributesAsync(Info, options.Format),
        (false, false) => export.BeginGraphAsync(Info, options.Format),
    };
}
