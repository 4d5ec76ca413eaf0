using Coterie.Contracts.Calls;
using Coterie.Contracts.Graphs;
using Coterie.Engine.Import;
using Coterie.Engine.InProcess;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Coterie;

/// <summary>
/// Coterie inside this process. It opens no port and keeps everything in memory, so its graphs and jobs end with it.
/// It is safe to share between threads. Failures are <see cref="CoterieException"/>.
/// </summary>
/// <param name="settings">Its threads, memory and limits. Null for the defaults.</param>
/// <param name="loggers">Null to log nothing.</param>
public sealed class CoterieEngine(EngineSettings? settings = null, ILoggerFactory? loggers = null) : ICoterie, IAsyncDisposable, IDisposable
{
    private const int PieceBytes = 1 << 20;

    internal InProcessHost Host { get; } = new(settings ?? new(), loggers ?? NullLoggerFactory.Instance);

    /// <inheritdoc/>
    public Task<Graph> ImportAsync(
        string name,
        Stream content,
        ReadingOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        options ??= new() { FileName = Inputs.FileNameOf(content) };
        return ImportAsync(
            (import, length) => import.BeginAsync(name, options, length, idempotencyKey, precondition), content, progress, cancellation);
    }

    /// <inheritdoc/>
    public Task<Graph> ImportAsync(
        string name,
        IEnumerable<Edge> edges,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default) => EdgeImport.RunAsync(this, name, edges, idempotencyKey, precondition, cancellation);

    /// <inheritdoc/>
    public Task<Graph> AppendAsync(
        string name,
        Stream table,
        ReadingOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        options ??= new() { FileName = Inputs.FileNameOf(table) };
        return ImportAsync(
            (import, length) => import.BeginRowsAsync(name, options, length, idempotencyKey, precondition), table, progress, cancellation);
    }

    /// <inheritdoc/>
    public Task<FilePreview> PreviewAsync(Stream content, ReadingOptions? options = null, CancellationToken cancellation = default) =>
        Host.ImportAsync(async import =>
        {
            long? length = LengthOf(content);
            await import.BeginAsync(Inputs.PreviewName, options ?? new() { FileName = Inputs.FileNameOf(content) }, length, null, null);
            await SpoolAsync(import, content, length, progress: null, cancellation);
            return await import.PreviewAsync().WaitAsync(cancellation);
        });

    /// <inheritdoc/>
    public Task<Graph> SetAttributesAsync(
        string name,
        Stream table,
        AttributeOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        options ??= new() { FileName = Inputs.FileNameOf(table) };
        return ImportAsync(
            (import, length) => import.BeginAttributesAsync(name, options, length, idempotencyKey, precondition),
            table,
            progress,
            cancellation);
    }

    /// <inheritdoc/>
    public async Task<Graph> EditAsync(
        string name,
        GraphEdit edit,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        return Host.Engine.Open(await Host.Graph(name).EditAsync(Inputs.Copy(edit), idempotencyKey, precondition).WaitAsync(cancellation));
    }

    /// <inheritdoc/>
    public async Task<Graph> IndexAsync(
        string name, string? idempotencyKey = null, Precondition? precondition = null, CancellationToken cancellation = default) =>
        Host.Engine.Open(await Host.Graph(name).IndexAsync(idempotencyKey, precondition).WaitAsync(cancellation));

    /// <inheritdoc/>
    public async Task<Graph> GetGraphAsync(string name, int? version = null, CancellationToken cancellation = default) =>
        Host.Engine.Open(await Host.Graph(name).GetAsync(version).WaitAsync(cancellation));

    /// <inheritdoc/>
    public async Task<IReadOnlyList<GraphInfo>> ListGraphsAsync(CancellationToken cancellation = default) =>
        await Host.Catalog.ListAsync().WaitAsync(cancellation);

    /// <inheritdoc/>
    public Task<ListPage<GraphInfo>> FindGraphsAsync(GraphFilter filter, CancellationToken cancellation = default) =>
        Host.Ledger.FindGraphsAsync(filter).WaitAsync(cancellation);

    /// <inheritdoc/>
    public async Task<IReadOnlyList<GraphInfo>> ListVersionsAsync(string name, CancellationToken cancellation = default)
    {
        GraphInfo[] versions = await Host.Graph(name).ListVersionsAsync().WaitAsync(cancellation);

        // Asking for the graph throws the error that says that there is none.
        return versions.Length > 0 ? versions : [(await GetGraphAsync(name, null, cancellation)).Info];
    }

    /// <inheritdoc/>
    public async Task DeleteGraphAsync(
        string name, string? idempotencyKey = null, Precondition? precondition = null, CancellationToken cancellation = default) =>
        await Host.Graph(name).DeleteAsync(idempotencyKey, precondition).WaitAsync(cancellation);

    /// <inheritdoc/>
    public async Task DeleteVersionAsync(
        string name,
        int version,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default) =>
        await Host.Graph(name).DeleteVersionAsync(version, idempotencyKey, precondition).WaitAsync(cancellation);

    /// <inheritdoc/>
    public async Task DeleteVersionsBeforeAsync(
        string name, int version, Precondition? precondition = null, CancellationToken cancellation = default) =>
        await Host.Graph(name).DeleteVersionsBeforeAsync(version, precondition).WaitAsync(cancellation);

    /// <inheritdoc/>
    public async Task<Retention> GetRetentionAsync(string name, CancellationToken cancellation = default) =>
        await Host.Graph(name).GetRetentionAsync().WaitAsync(cancellation);

    /// <inheritdoc/>
    public async Task SetRetentionAsync(
        string name, Retention retention, Precondition? precondition = null, CancellationToken cancellation = default) =>
        await Host.Graph(name).SetRetentionAsync(retention, precondition).WaitAsync(cancellation);

    /// <inheritdoc/>
    public async Task<Job> GetJobAsync(string id, CancellationToken cancellation = default) =>
        Host.Engine.Open(await Host.Job(id).GetAsync(TimeSpan.Zero).WaitAsync(cancellation));

    /// <inheritdoc/>
    public async Task<IReadOnlyList<JobInfo>> ListJobsAsync(CancellationToken cancellation = default) =>
        await Host.Queue.ListAsync().WaitAsync(cancellation);

    /// <inheritdoc/>
    public Task<ListPage<JobInfo>> FindJobsAsync(JobFilter filter, CancellationToken cancellation = default) =>
        Host.Ledger.FindJobsAsync(filter).WaitAsync(cancellation);

    /// <inheritdoc/>
    public async Task<JobInfo> LabelJobAsync(string id, string? label, CancellationToken cancellation = default) =>
        await Host.Job(id).LabelAsync(label).WaitAsync(cancellation);

    /// <inheritdoc/>
    public async Task DeleteJobAsync(string id, string? idempotencyKey = null, CancellationToken cancellation = default) =>
        await Host.Job(id).DeleteAsync(idempotencyKey).WaitAsync(cancellation);

    /// <inheritdoc/>
    public Task<int> DeleteJobsAsync(JobFilter filter, CancellationToken cancellation = default) =>
        JobDeletion.RunAsync(filter, FindJobsAsync, DeleteJobAsync, cancellation);

    /// <inheritdoc/>
    public Task<KeyInfo> GetKeyAsync(CancellationToken cancellation = default) => Task.FromResult(KeyInfo.Anyone);

    /// <inheritdoc/>
    public async Task<IReadOnlyList<KeyUsage>> GetUsageAsync(CancellationToken cancellation = default) =>
        await Host.Ledger.GetUsageAsync().WaitAsync(cancellation);

    /// <inheritdoc/>
    public Task<ClusterInfo> GetClusterAsync(CancellationToken cancellation = default) =>
        Task.FromResult(new ClusterInfo([Host.Engine.Describe(InProcessHost.Address)]));

    /// <summary>Stops the imports and jobs that are under way, and waits until they have stopped.</summary>
    public ValueTask DisposeAsync() => Host.DisposeAsync();

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();

    private static long? LengthOf(Stream content) => content.CanSeek ? content.Length - content.Position : null;

    private static async Task SpoolAsync(
        ImportSession import, Stream content, long? length, IProgress<ImportProgress>? progress, CancellationToken cancellation)
    {
        byte[] piece = new byte[(int)Math.Min(PieceBytes, (length ?? PieceBytes) + 1)];
        long copied = 0;
        while (true)
        {
            // A read of standard input cannot be cancelled, only left behind.
            int read = await content.ReadAsync(piece, cancellation).AsTask().WaitAsync(cancellation);
            if (read == 0)
            {
                return;
            }

            await import.AppendAsync(copied, piece.AsMemory(0, read));
            copied += read;
            progress?.Report(new("uploading", length > 0 ? (double)copied / length.Value : 0));
        }
    }

    /// <param name="begin">Begins the import with the length of the content, if that is known.</param>
    private async Task<Graph> ImportAsync(
        Func<ImportSession, long?, Task> begin, Stream content, IProgress<ImportProgress>? progress, CancellationToken cancellation)
    {
        return Host.Engine.Open(await Host.ImportAsync(RunAsync));

        async Task<GraphInfo> RunAsync(ImportSession import)
        {
            long? length = LengthOf(content);
            await begin(import, length);
            await SpoolAsync(import, content, length, progress, cancellation);
            await import.BuildAsync(KeyInfo.Anyone);
            while (true)
            {
                ImportStatus status = await import.WatchAsync().WaitAsync(cancellation);
                if (status.Graph is { } graph)
                {
                    return graph;
                }

                progress?.Report(status.Progress);
            }
        }
    }
}
