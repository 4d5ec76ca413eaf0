using Coterie.Client.Connecting;
using Coterie.Client.Grains;
using Coterie.Contracts.Calls;
using Coterie.Contracts.Graphs;
using Coterie.Grains.Interfaces;

namespace Coterie;

/// <summary>
/// Coterie over grain calls, the fastest way into a cluster. It is safe to share, and retries what is safe to retry.
/// Failures are <see cref="CoterieException"/>.
/// </summary>
public sealed class CoterieClient(IGrainFactory grains) : ICoterie
{
    private readonly SearchPool _pool = new(grains);

    /// <summary>The clock by which leases are renewed.</summary>
    internal TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Null where somebody else has connected the Orleans client.</summary>
    internal ClusterConnection? Connection { get; init; }

    /// <inheritdoc/>
    public async Task<Graph> ImportAsync(
        string name,
        Stream content,
        ReadingOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        options ??= new() { FileName = Inputs.FileNameOf(content) };
        await ConnectedAsync(cancellation);
        Upload upload = new(grains, GraphName.Checked(name), content, options, progress, idempotencyKey, precondition);
        return Open(await upload.RunAsync(cancellation));
    }

    /// <inheritdoc/>
    public Task<Graph> ImportAsync(
        string name,
        IEnumerable<Edge> edges,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default) => EdgeImport.RunAsync(this, name, edges, idempotencyKey, precondition, cancellation);

    /// <inheritdoc/>
    public async Task<Graph> AppendAsync(
        string name,
        Stream table,
        ReadingOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        options ??= new() { FileName = Inputs.FileNameOf(table) };
        await ConnectedAsync(cancellation);
        Upload upload = new(grains, GraphName.Checked(name), table, options, progress, idempotencyKey, precondition) { Appends = true };
        return Open(await upload.RunAsync(cancellation));
    }

    /// <inheritdoc/>
    public async Task<FilePreview> PreviewAsync(Stream content, ReadingOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new() { FileName = Inputs.FileNameOf(content) };
        await ConnectedAsync(cancellation);
        Upload upload = new(grains, Inputs.PreviewName, content, options, progress: null, idempotencyKey: null, precondition: null);
        return await upload.PreviewAsync(cancellation);
    }

    /// <inheritdoc/>
    public async Task<Graph> SetAttributesAsync(
        string name,
        Stream table,
        AttributeOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        options ??= new() { FileName = Inputs.FileNameOf(table) };
        await ConnectedAsync(cancellation);
        Upload upload = new(grains, GraphName.Checked(name), table, options, progress, idempotencyKey, precondition);
        return Open(await upload.RunAsync(cancellation));
    }

    /// <inheritdoc/>
    public async Task<Graph> EditAsync(
        string name,
        GraphEdit edit,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        await ConnectedAsync(cancellation);
        EditCall call = new(grains, name, Inputs.Copy(edit), idempotencyKey, precondition, ticket: Guid.NewGuid());
        return Open(await call.RunAsync(cancellation));
    }

    /// <inheritdoc/>
    public async Task<Graph> IndexAsync(
        string name, string? idempotencyKey = null, Precondition? precondition = null, CancellationToken cancellation = default)
    {
        string key = idempotencyKey ?? Guid.NewGuid().ToString();
        return Open(await CallAsync(() => grains.Index(name).IndexAsync(key, precondition), cancellation));
    }

    /// <inheritdoc/>
    public async Task<Graph> GetGraphAsync(string name, int? version = null, CancellationToken cancellation = default) =>
        Open(await CallAsync(() => grains.Graph(name).GetAsync(version), cancellation));

    /// <inheritdoc/>
    public async Task<IReadOnlyList<GraphInfo>> ListGraphsAsync(CancellationToken cancellation = default) =>
        await CallAsync(() => grains.GetGrain<ICatalogGrain>(0).ListAsync(), cancellation);

    /// <inheritdoc/>
    public Task<ListPage<GraphInfo>> FindGraphsAsync(GraphFilter filter, CancellationToken cancellation = default) =>
        CallAsync(() => grains.GetGrain<ILedgerGrain>(0).FindGraphsAsync(filter), cancellation);

    /// <inheritdoc/>
    public async Task<IReadOnlyList<GraphInfo>> ListVersionsAsync(string name, CancellationToken cancellation = default)
    {
        GraphInfo[] versions = await CallAsync(() => grains.Graph(name).ListVersionsAsync(), cancellation);

        // Asking for the graph throws the error that says that there is none.
        return versions.Length > 0 ? versions : [(await GetGraphAsync(name, null, cancellation)).Info];
    }

    /// <inheritdoc/>
    public Task DeleteGraphAsync(
        string name, string? idempotencyKey = null, Precondition? precondition = null, CancellationToken cancellation = default)
    {
        string key = idempotencyKey ?? Guid.NewGuid().ToString();
        return CallAsync(() => grains.Graph(name).DeleteAsync(key, precondition), cancellation);
    }

    /// <inheritdoc/>
    public Task DeleteVersionAsync(
        string name,
        int version,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        string key = idempotencyKey ?? Guid.NewGuid().ToString();
        return CallAsync(() => grains.Retention(name).DeleteVersionAsync(version, key, precondition), cancellation);
    }

    /// <inheritdoc/>
    public Task DeleteVersionsBeforeAsync(
        string name, int version, Precondition? precondition = null, CancellationToken cancellation = default) =>
        CallAsync(() => grains.Retention(name).DeleteVersionsBeforeAsync(version, precondition), cancellation);

    /// <inheritdoc/>
    public Task<Retention> GetRetentionAsync(string name, CancellationToken cancellation = default) =>
        CallAsync(() => grains.Retention(name).GetRetentionAsync(), cancellation);

    /// <inheritdoc/>
    public Task SetRetentionAsync(
        string name, Retention retention, Precondition? precondition = null, CancellationToken cancellation = default) =>
        CallAsync(() => grains.Retention(name).SetRetentionAsync(retention, precondition), cancellation);

    /// <inheritdoc/>
    public async Task<Job> GetJobAsync(string id, CancellationToken cancellation = default) =>
        GrainJob.Open(await CallAsync(() => grains.Job(id).GetAsync(TimeSpan.Zero), cancellation), grains);

    /// <inheritdoc/>
    public async Task<IReadOnlyList<JobInfo>> ListJobsAsync(CancellationToken cancellation = default) =>
        await CallAsync(() => grains.GetGrain<IJobListGrain>(0).ListAsync(), cancellation);

    /// <inheritdoc/>
    public Task<ListPage<JobInfo>> FindJobsAsync(JobFilter filter, CancellationToken cancellation = default) =>
        CallAsync(() => grains.GetGrain<ILedgerGrain>(0).FindJobsAsync(filter), cancellation);

    /// <inheritdoc/>
    public Task<JobInfo> LabelJobAsync(string id, string? label, CancellationToken cancellation = default) =>
        CallAsync(() => grains.Job(id).AsReference<IJobLabelGrain>().LabelAsync(label), cancellation);

    /// <inheritdoc/>
    public Task DeleteJobAsync(string id, string? idempotencyKey = null, CancellationToken cancellation = default)
    {
        string key = idempotencyKey ?? Guid.NewGuid().ToString();
        return CallAsync(() => grains.Job(id).DeleteAsync(key), cancellation);
    }

    /// <inheritdoc/>
    public Task<int> DeleteJobsAsync(JobFilter filter, CancellationToken cancellation = default) =>
        JobDeletion.RunAsync(filter, FindJobsAsync, DeleteJobAsync, cancellation);

    /// <inheritdoc/>
    public Task<KeyInfo> GetKeyAsync(CancellationToken cancellation = default) =>
        CallAsync(() => grains.GetGrain<IKeyGrain>(0).GetAsync(), cancellation);

    /// <inheritdoc/>
    public async Task<IReadOnlyList<KeyUsage>> GetUsageAsync(CancellationToken cancellation = default) =>
        await CallAsync(() => grains.GetGrain<ILedgerGrain>(0).GetUsageAsync(), cancellation);

    /// <inheritdoc/>
    public Task<ClusterInfo> GetClusterAsync(CancellationToken cancellation = default) => CallAsync(_pool.DescribeAsync, cancellation);

    private Task ConnectedAsync(CancellationToken cancellation) => Connection?.DemandAsync(cancellation) ?? Task.CompletedTask;

    private async Task CallAsync(Func<Task> call, CancellationToken cancellation)
    {
        await ConnectedAsync(cancellation);
        await GrainCalls.Retry.RunAsync(call, cancellation);
    }

    private async Task<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        await ConnectedAsync(cancellation);
        return await GrainCalls.Retry.RunAsync(call, cancellation);
    }

    private Graph Open(GraphInfo info) => new(info, new GrainGraph(info, grains, _pool, Time));
}
