namespace Coterie;

/// <summary>
/// The typed way into a Coterie cluster. It is safe to share, and retries what is safe to retry. Failures are <see cref="CoterieException"/>.
/// </summary>
public sealed class CoterieClient(IGrainFactory grains)
{
    internal IGrainFactory Grains => grains;

    internal SearchPool Pool { get; } = new(grains);

    /// <summary>Stores a graph file as the next version of the named graph, or as the first.</summary>
    /// <param name="idempotencyKey">A repeat with the same key and file returns the first one's version and stores nothing.</param>
    public async Task<Graph> ImportAsync(
        string name,
        Stream content,
        ReadingOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        options ??= new() { FileName = NameOf(content) };
        return new(this, await new Upload(grains, GraphName.Checked(name), content, options, progress, idempotencyKey, precondition).RunAsync(cancellation));
    }

    /// <summary>Makes a new version in which the vertices have a table's columns as attributes, beside those of other names.</summary>
    /// <param name="table">CSV, TSV, Excel or Parquet, with a row for each vertex.</param>
    /// <param name="idempotencyKey">A repeat with the same key and table returns the first one's version and stores nothing.</param>
    public async Task<Graph> SetAttributesAsync(
        string name,
        Stream table,
        AttributeOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        options ??= new() { FileName = NameOf(table) };
        return new(this, await new Upload(grains, GraphName.Checked(name), table, options, progress, idempotencyKey, precondition).RunAsync(cancellation));
    }

    /// <summary>Makes a new version from the latest. When it returns, the version is durable and every silo answers from it.</summary>
    /// <param name="idempotencyKey">A repeat with the same key and edit returns the first one's version and changes nothing.</param>
    public async Task<Graph> EditAsync(
        string name, GraphEdit edit, string? idempotencyKey = null, Precondition? precondition = null, CancellationToken cancellation = default)
    {
        // Any kind of list may be given, but only an array is sure to travel, and not to change on the way.
        edit = new()
        {
            AddEdges = edit.AddEdges.ToArray(),
            RemoveEdges = edit.RemoveEdges.ToArray(),
            AddVertices = edit.AddVertices.ToArray(),
            RemoveVertices = edit.RemoveVertices.ToArray(),
        };
        return await EditAsync(name, edit, idempotencyKey, precondition, ticket: Guid.NewGuid(), cancellation);
    }

    /// <param name="version">Null for the one that is the latest now.</param>
    public async Task<Graph> GetGraphAsync(string name, int? version = null, CancellationToken cancellation = default) =>
        new(this, await Retry.RunAsync(() => GraphGrain(name).GetAsync(version), cancellation));

    /// <summary>The latest version of each graph, by name.</summary>
    public async Task<IReadOnlyList<GraphInfo>> ListGraphsAsync(CancellationToken cancellation = default) =>
        await Retry.RunAsync(() => grains.GetGrain<ICatalogGrain>(0).ListAsync(), cancellation);

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<GraphInfo>> ListVersionsAsync(string name, CancellationToken cancellation = default) =>
        await Retry.RunAsync(() => GraphGrain(name).ListVersionsAsync(), cancellation) is { Length: > 0 } versions
            ? versions
            : [(await GetGraphAsync(name, null, cancellation)).Info];

    /// <summary>Deletes all versions. Searches and jobs that have begun on them finish, and jobs keep their results.</summary>
    public Task DeleteGraphAsync(string name, string? idempotencyKey = null, Precondition? precondition = null, CancellationToken cancellation = default)
    {
        string key = idempotencyKey ?? Guid.NewGuid().ToString();
        return Retry.RunAsync(() => GraphGrain(name).DeleteAsync(key, precondition), cancellation);
    }

    public async Task<Job> GetJobAsync(string id, CancellationToken cancellation = default) =>
        new(JobGrain(id), await Retry.RunAsync(() => JobGrain(id).GetAsync(TimeSpan.Zero), cancellation));

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<JobInfo>> ListJobsAsync(CancellationToken cancellation = default) =>
        await Retry.RunAsync(() => grains.GetGrain<IJobListGrain>(0).ListAsync(), cancellation);

    /// <summary>Stops a job if need be, and deletes it with its result.</summary>
    public Task DeleteJobAsync(string id, string? idempotencyKey = null, CancellationToken cancellation = default)
    {
        string key = idempotencyKey ?? Guid.NewGuid().ToString();
        return Retry.RunAsync(() => JobGrain(id).DeleteAsync(key), cancellation);
    }

    /// <summary>The live silos and the work that they have done.</summary>
    public Task<ClusterInfo> GetClusterAsync(CancellationToken cancellation = default) => Retry.RunAsync(Pool.DescribeAsync, cancellation);

    /// <param name="edit">Its lists are arrays.</param>
    /// <param name="ticket">See <see cref="ILargeEditGrain"/>.</param>
    internal async Task<Graph> EditAsync(string name, GraphEdit edit, string? key, Precondition? precondition, Guid ticket, CancellationToken cancellation) =>
        new(this, await new EditCall(GraphGrain(name), edit, key ?? Guid.NewGuid().ToString(), precondition, ticket).RunAsync(cancellation));

    internal IJobGrain JobGrain(string id) => grains.GetGrain<IJobGrain>(JobId.Checked(id));

    internal IGraphGrain GraphGrain(string name) => grains.GetGrain<IGraphGrain>(GraphName.Checked(name));

    private static string? NameOf(Stream content) => content is FileStream file ? Path.GetFileName(file.Name) : null;
}
