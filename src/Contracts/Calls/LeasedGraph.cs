using System.Runtime.CompilerServices;
using Coterie.Contracts.Jobs;

namespace Coterie.Contracts.Calls;

/// <summary>
/// A graph's operations as short calls to the engine, each under a lease on the version. Whether the engine is in this process
/// or in a cluster is left to the class that makes those calls.
/// </summary>
public abstract class LeasedGraph(GraphInfo info, ISearchPool pool, Retry retry, TimeProvider time) : IGraphOperations
{
    protected GraphInfo Info => info;

    public async IAsyncEnumerable<SearchOutcome> SearchAsync(
        IEnumerable<IReadOnlyList<string>>? queries, SearchMethod method, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using LeaseKeeper keeper = await KeepLeaseAsync(cancellation);
        IAsyncEnumerable<IReadOnlyList<string>> seeds = queries?.ToAsyncEnumerable() ?? ReadEachVertexAsync(keeper.Lease, cancellation);
        await using QuerySource source = new(seeds, cancellation);
        SearchRequest request = new(keeper.Lease, method, []) { Batch = Guid.NewGuid() };
        await using BatchSender batch = new(pool, retry, request, source, pace: null, cancellation);
        while (await batch.NextAsync() is { } outcomes)
        {
            foreach (SearchOutcome outcome in outcomes)
            {
                yield return outcome;
            }
        }

        await foreach (SearchOutcome outcome in new RoutedBatch(pool, retry, request, batch.Pace).RunAsync(source, cancellation))
        {
            yield return outcome;
        }
    }

    public async Task<Job> StartJobAsync(JobMethod method, string? idempotencyKey, CancellationToken cancellation)
    {
        try
        {
            // A job names its version only by number, and the lease shows that the number still means this version.
            await LeaseOnceAsync(cancellation);
        }
        catch (CoterieException error) when (error.Code is ErrorCodes.UnknownGraph or ErrorCodes.UnknownVersion)
        {
            // This may be a repeat for a version that is gone, which only the job can tell.
        }

        string id = JobId.For(info.Id, idempotencyKey);
        return await retry.RunAsync(() => SubmitAsync(id, method), cancellation);
    }

    public IAsyncEnumerable<string> ReadVerticesAsync(string prefix, CancellationToken cancellation) =>
        ReadLeasedAsync((lease, start) => ReadVertexPageAsync(lease, prefix, start), cancellation);

    public IAsyncEnumerable<Edge> ReadEdgesAsync(CancellationToken cancellation) => ReadLeasedAsync(ReadEdgePageAsync, cancellation);

    public IAsyncEnumerable<VertexAttributes> ReadAttributesAsync(CancellationToken cancellation) =>
        ReadLeasedAsync(ReadAttributePageAsync, cancellation);

    public abstract Task<IReadOnlyList<string>> ExportAsync(Stream output, ExportOptions options, CancellationToken cancellation);

    public abstract Task ExportAttributesAsync(Stream output, ExportOptions options, CancellationToken cancellation);

    public Task<IndexStatus> GetIndexStatusAsync(CancellationToken cancellation) => retry.RunAsync(AskIndexStatusAsync, cancellation);

    // A picture is bounded, so it is ready well within one term of its lease.
    public async Task<IReadOnlyList<DegreeCount>> CountDegreesAsync(CancellationToken cancellation)
    {
        GraphLease lease = await LeaseOnceAsync(cancellation);
        return await retry.RunAsync(() => CountDegreesAsync(lease), cancellation);
    }

    public async Task<Subgraph> GetSubgraphAsync(SubgraphOptions options, CancellationToken cancellation)
    {
        GraphLease lease = await LeaseOnceAsync(cancellation);
        return await retry.RunAsync(() => CutAsync(lease, options), cancellation);
    }

    public async Task<VertexTable> GetVertexTableAsync(VertexTableOptions options, CancellationToken cancellation)
    {
        GraphLease lease = await LeaseOnceAsync(cancellation);
        return await retry.RunAsync(() => ListVerticesAsync(lease, options), cancellation);
    }

    protected abstract Task<GraphLease> LeaseAsync();

    protected abstract Task RenewAsync(GraphLease lease);

    protected abstract Task<IndexStatus> AskIndexStatusAsync();

    protected abstract Task<Job> SubmitAsync(string id, JobMethod method);

    protected abstract Task<Page<string>> ReadVertexPageAsync(GraphLease lease, string prefix, long start);

    protected abstract Task<Page<Edge>> ReadEdgePageAsync(GraphLease lease, long start);

    protected abstract Task<Page<VertexAttributes>> ReadAttributePageAsync(GraphLease lease, long start);

    protected abstract Task<DegreeCount[]> CountDegreesAsync(GraphLease lease);

    protected abstract Task<Subgraph> CutAsync(GraphLease lease, SubgraphOptions options);

    protected abstract Task<VertexTable> ListVerticesAsync(GraphLease lease, VertexTableOptions options);

    private async Task<GraphLease> LeaseOnceAsync(CancellationToken cancellation) =>
        LeaseKeeper.Checked(await retry.RunAsync(LeaseAsync, cancellation), info);

    private async Task<LeaseKeeper> KeepLeaseAsync(CancellationToken cancellation) =>
        new(await LeaseOnceAsync(cancellation), RenewAsync, time);

    private IAsyncEnumerable<IReadOnlyList<string>> ReadEachVertexAsync(GraphLease lease, CancellationToken cancellation) =>
        Pages.ReadAsync(start => ReadVertexPageAsync(lease, "", start), retry, cancellation).Select(seed => new[] { seed });

    private async IAsyncEnumerable<T> ReadLeasedAsync<T>(
        Func<GraphLease, long, Task<Page<T>>> read, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using LeaseKeeper keeper = await KeepLeaseAsync(cancellation);
        await foreach (T item in Pages.ReadAsync(start => read(keeper.Lease, start), retry, cancellation))
        {
            yield return item;
        }
    }
}
