namespace Coterie;

/// <summary>
/// Graphs and their jobs, wherever they are: in this process, behind a server's HTTP API, or in a cluster.
/// It is safe to share between threads. Failures are <see cref="CoterieException"/>.
/// </summary>
public interface ICoterie
{
    /// <summary>Stores a graph file as the next version of the named graph, or as the first.</summary>
    /// <param name="idempotencyKey">A repeat with the same key and file returns the first one's version and stores nothing.</param>
    Task<Graph> ImportAsync(
        string name,
        Stream content,
        ReadingOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default);

    /// <summary>
    /// Stores edges as the next version of the named graph, or as the first. The graph is weighted if any weight is not 1,
    /// and then the weights of a repeated edge add up.
    /// </summary>
    /// <param name="idempotencyKey">A repeat with the same key and edges returns the first one's version and stores nothing.</param>
    Task<Graph> ImportAsync(
        string name,
        IEnumerable<Edge> edges,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default);

    /// <summary>
    /// Reads more rows as the graph's file was read, combines them by its rule, and drops what has left its window: all or nothing.
    /// Appends that arrive together may share one version.
    /// </summary>
    /// <param name="options">Only what differs from the graph's <see cref="GraphInfo.Reading"/>, such as a column's new title.</param>
    /// <param name="idempotencyKey">A repeat with the same key and table returns the first one's version and changes nothing.</param>
    Task<Graph> AppendAsync(
        string name,
        Stream table,
        ReadingOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default);

    /// <summary>Says how a graph file would be read, and stores nothing. Of a table in text, the first lines are enough.</summary>
    Task<FilePreview> PreviewAsync(Stream content, ReadingOptions? options = null, CancellationToken cancellation = default);

    /// <summary>Makes a new version in which the vertices have a table's columns as attributes, beside those of other names.</summary>
    /// <param name="table">CSV, TSV, Excel or Parquet, with a row for each vertex.</param>
    /// <param name="idempotencyKey">A repeat with the same key and table returns the first one's version and stores nothing.</param>
    Task<Graph> SetAttributesAsync(
        string name,
        Stream table,
        AttributeOptions? options = null,
        IProgress<ImportProgress>? progress = null,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default);

    /// <summary>Makes a new version from the latest. When it returns, every caller sees that version.</summary>
    /// <param name="idempotencyKey">A repeat with the same key and edit returns the first one's version and changes nothing.</param>
    Task<Graph> EditAsync(
        string name,
        GraphEdit edit,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default);

    /// <summary>
    /// Makes a new version that is the latest with a community index of its own. It returns before the index is built;
    /// see <see cref="Graph.GetIndexStatusAsync"/>.
    /// </summary>
    /// <param name="idempotencyKey">A repeat with the same key returns the first one's version and changes nothing.</param>
    Task<Graph> IndexAsync(
        string name, string? idempotencyKey = null, Precondition? precondition = null, CancellationToken cancellation = default);

    /// <param name="version">Null for the one that is the latest now.</param>
    Task<Graph> GetGraphAsync(string name, int? version = null, CancellationToken cancellation = default);

    /// <summary>The latest version of each graph, by name.</summary>
    Task<IReadOnlyList<GraphInfo>> ListGraphsAsync(CancellationToken cancellation = default);

    /// <summary>Some of that list, or a page of it.</summary>
    Task<ListPage<GraphInfo>> FindGraphsAsync(GraphFilter filter, CancellationToken cancellation = default);

    /// <summary>Oldest first.</summary>
    Task<IReadOnlyList<GraphInfo>> ListVersionsAsync(string name, CancellationToken cancellation = default);

    /// <summary>Deletes all versions. Searches and jobs that have begun on them finish, and jobs keep their results.</summary>
    Task DeleteGraphAsync(
        string name, string? idempotencyKey = null, Precondition? precondition = null, CancellationToken cancellation = default);

    /// <summary>Deletes a version other than the latest. Searches and jobs that have begun on it finish, and results stay.</summary>
    Task DeleteVersionAsync(
        string name,
        int version,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default);

    /// <summary>Deletes all versions before this one, which must exist.</summary>
    Task DeleteVersionsBeforeAsync(
        string name, int version, Precondition? precondition = null, CancellationToken cancellation = default);

    Task<Retention> GetRetentionAsync(string name, CancellationToken cancellation = default);

    /// <summary>Replaces the graph's rules, and deletes at once the versions that they do not keep.</summary>
    Task SetRetentionAsync(
        string name, Retention retention, Precondition? precondition = null, CancellationToken cancellation = default);

    Task<Job> GetJobAsync(string id, CancellationToken cancellation = default);

    /// <summary>Oldest first.</summary>
    Task<IReadOnlyList<JobInfo>> ListJobsAsync(CancellationToken cancellation = default);

    /// <summary>Some of that list, or a page of it.</summary>
    Task<ListPage<JobInfo>> FindJobsAsync(JobFilter filter, CancellationToken cancellation = default);

    /// <param name="label">Null or empty for none.</param>
    Task<JobInfo> LabelJobAsync(string id, string? label, CancellationToken cancellation = default);

    /// <summary>Stops a job if need be, and deletes it with its result.</summary>
    Task DeleteJobAsync(string id, string? idempotencyKey = null, CancellationToken cancellation = default);

    /// <summary>Deletes the jobs that the filter finds, and returns how many. A filter that says nothing is refused.</summary>
    Task<int> DeleteJobsAsync(JobFilter filter, CancellationToken cancellation = default);

    /// <summary>The caller's own key: its name, role, graphs and quotas.</summary>
    Task<KeyInfo> GetKeyAsync(CancellationToken cancellation = default);

    /// <summary>What the caller's key has stored. An admin also gets every other key that has stored anything.</summary>
    Task<IReadOnlyList<KeyUsage>> GetUsageAsync(CancellationToken cancellation = default);

    /// <summary>The live silos and the work that they have done. An engine in this process counts as one silo.</summary>
    Task<ClusterInfo> GetClusterAsync(CancellationToken cancellation = default);
}
