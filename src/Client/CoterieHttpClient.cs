using System.Text.Json;
using Coterie.Client.Http;
using Coterie.Contracts.Calls;
using Coterie.Contracts.Json;

namespace Coterie;

/// <summary>
/// Coterie behind a server's HTTP API. It is safe to share between threads, and repeats no request by itself.
/// Failures are <see cref="CoterieException"/>; when no server answers, its inner exception is a <see cref="NoServerException"/>.
/// </summary>
public sealed class CoterieHttpClient : ICoterie, IDisposable
{
    private readonly ApiConnection _api;

    /// <param name="server">Such as <c>http://localhost:8080</c>, without <c>/v1</c>.</param>
    /// <param name="key">The server's key or its read-only key, if it has any.</param>
    public CoterieHttpClient(Uri server, string? key = null)
    {
        ArgumentNullException.ThrowIfNull(server);
        _api = new(server, key, borrowed: null);
    }

    /// <param name="http">Its base address names the server. It is neither changed nor disposed of, and its timeout applies.</param>
    /// <param name="key">The server's key or its read-only key, if it has any.</param>
    public CoterieHttpClient(HttpClient http, string? key = null)
    {
        ArgumentNullException.ThrowIfNull(http);
        Uri server = http.BaseAddress ?? throw new ArgumentException("The client needs a base address.", nameof(http));
        _api = new(server, key, http);
    }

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
        string path = $"{ApiPaths.Graph(name)}?{ApiPaths.Query(options)}";
        return await UploadAsync(RequestHeaders.Write(HttpMethod.Put, path, idempotencyKey, precondition), content, progress, cancellation);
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
        string path = $"{ApiPaths.Graph(name)}/append?{ApiPaths.Query(options)}";
        return await UploadAsync(RequestHeaders.Write(HttpMethod.Post, path, idempotencyKey, precondition), table, progress, cancellation);
    }

    /// <inheritdoc/>
    public async Task<FilePreview> PreviewAsync(Stream content, ReadingOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new() { FileName = Inputs.FileNameOf(content) };
        UploadContent body = new(content, progress: null);
        try
        {
            HttpRequestMessage request = new(HttpMethod.Post, $"previews?{ApiPaths.Query(options)}") { Content = body };
            return await _api.ReadAsync<FilePreview>(request, cancellation);
        }
        catch (CoterieException) when (body.ReadFailure is not null)
        {
            body.ReadFailure.Throw();
            throw;
        }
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
        string path = $"{ApiPaths.Graph(name)}/attributes?{ApiPaths.Query(options)}";
        return await UploadAsync(RequestHeaders.Write(HttpMethod.Put, path, idempotencyKey, precondition), table, progress, cancellation);
    }

    /// <inheritdoc/>
    public async Task<Graph> EditAsync(
        string name,
        GraphEdit edit,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        HttpRequestMessage request = RequestHeaders.Write(HttpMethod.Post, $"{ApiPaths.Graph(name)}/edits", idempotencyKey, precondition);
        request.Content = JsonRequests.Edit(edit);
        return Open(await _api.ReadAsync<GraphInfo>(request, cancellation));
    }

    /// <inheritdoc/>
    public async Task<Graph> IndexAsync(
        string name, string? idempotencyKey = null, Precondition? precondition = null, CancellationToken cancellation = default)
    {
        HttpRequestMessage request = RequestHeaders.Write(HttpMethod.Post, $"{ApiPaths.Graph(name)}/index", idempotencyKey, precondition);
        return Open(await _api.ReadAsync<GraphInfo>(request, cancellation));
    }

    /// <inheritdoc/>
    public async Task<Graph> GetGraphAsync(string name, int? version = null, CancellationToken cancellation = default)
    {
        string query = version is null ? "" : $"?version={version}";
        return Open(await _api.GetAsync<GraphInfo>(ApiPaths.Graph(name) + query, cancellation));
    }

    /// <inheritdoc/>
    public Task<IReadOnlyList<GraphInfo>> ListGraphsAsync(CancellationToken cancellation = default) =>
        _api.GetAsync<IReadOnlyList<GraphInfo>>("graphs", cancellation);

    /// <inheritdoc/>
    public Task<ListPage<GraphInfo>> FindGraphsAsync(GraphFilter filter, CancellationToken cancellation = default) =>
        _api.GetPageAsync<GraphInfo>($"graphs?{ApiPaths.Query(filter)}", cancellation);

    /// <inheritdoc/>
    public async Task<IReadOnlyList<GraphInfo>> ListVersionsAsync(string name, CancellationToken cancellation = default) =>
        await _api.GetAsync<IReadOnlyList<GraphInfo>>($"{ApiPaths.Graph(name)}/versions", cancellation);

    /// <inheritdoc/>
    public async Task DeleteGraphAsync(
        string name, string? idempotencyKey = null, Precondition? precondition = null, CancellationToken cancellation = default)
    {
        HttpRequestMessage request = RequestHeaders.Write(HttpMethod.Delete, ApiPaths.Graph(name), idempotencyKey, precondition);
        using HttpResponseMessage response = await _api.SendAsync(request, cancellation);
    }

    /// <inheritdoc/>
    public async Task DeleteVersionAsync(
        string name,
        int version,
        string? idempotencyKey = null,
        Precondition? precondition = null,
        CancellationToken cancellation = default)
    {
        string path = $"{ApiPaths.Graph(name)}/versions/{version}";
        HttpRequestMessage request = RequestHeaders.Write(HttpMethod.Delete, path, idempotencyKey, precondition);
        using HttpResponseMessage response = await _api.SendAsync(request, cancellation);
    }

    /// <inheritdoc/>
    public async Task DeleteVersionsBeforeAsync(
        string name, int version, Precondition? precondition = null, CancellationToken cancellation = default)
    {
        string path = $"{ApiPaths.Graph(name)}/versions?before={version}";
        HttpRequestMessage request = RequestHeaders.Write(HttpMethod.Delete, path, idempotencyKey: null, precondition);
        using HttpResponseMessage response = await _api.SendAsync(request, cancellation);
    }

    /// <inheritdoc/>
    public async Task<Retention> GetRetentionAsync(string name, CancellationToken cancellation = default) =>
        await _api.GetAsync<Retention>($"{ApiPaths.Graph(name)}/retention", cancellation);

    /// <inheritdoc/>
    public async Task SetRetentionAsync(
        string name, Retention retention, Precondition? precondition = null, CancellationToken cancellation = default)
    {
        HttpRequestMessage request = RequestHeaders.Write(HttpMethod.Put, $"{ApiPaths.Graph(name)}/retention", null, precondition);
        request.Content = JsonRequests.Of(retention);
        using HttpResponseMessage response = await _api.SendAsync(request, cancellation);
    }

    /// <inheritdoc/>
    public async Task<Job> GetJobAsync(string id, CancellationToken cancellation = default) =>
        HttpJob.Open(await _api.GetAsync<JobInfo>(ApiPaths.Job(id), cancellation), _api);

    /// <inheritdoc/>
    public Task<IReadOnlyList<JobInfo>> ListJobsAsync(CancellationToken cancellation = default) =>
        _api.GetAsync<IReadOnlyList<JobInfo>>("jobs", cancellation);

    /// <inheritdoc/>
    public Task<ListPage<JobInfo>> FindJobsAsync(JobFilter filter, CancellationToken cancellation = default) =>
        _api.GetPageAsync<JobInfo>($"jobs?{ApiPaths.Query(filter)}", cancellation);

    /// <inheritdoc/>
    public async Task<JobInfo> LabelJobAsync(string id, string? label, CancellationToken cancellation = default)
    {
        HttpRequestMessage request = new(HttpMethod.Put, $"{ApiPaths.Job(id)}/label") { Content = JsonRequests.Label(label) };
        return await _api.ReadAsync<JobInfo>(request, cancellation);
    }

    /// <inheritdoc/>
    public async Task DeleteJobAsync(string id, string? idempotencyKey = null, CancellationToken cancellation = default)
    {
        HttpRequestMessage request = RequestHeaders.Write(HttpMethod.Delete, ApiPaths.Job(id), idempotencyKey, precondition: null);
        using HttpResponseMessage response = await _api.SendAsync(request, cancellation);
    }

    /// <inheritdoc/>
    public async Task<int> DeleteJobsAsync(JobFilter filter, CancellationToken cancellation = default) =>
        (await _api.ReadAsync<DeletionAnswer>(new(HttpMethod.Delete, $"jobs?{ApiPaths.Query(filter)}"), cancellation)).Deleted;

    /// <inheritdoc/>
    public Task<KeyInfo> GetKeyAsync(CancellationToken cancellation = default) => _api.GetAsync<KeyInfo>("key", cancellation);

    /// <inheritdoc/>
    public Task<IReadOnlyList<KeyUsage>> GetUsageAsync(CancellationToken cancellation = default) =>
        _api.GetAsync<IReadOnlyList<KeyUsage>>("usage", cancellation);

    /// <inheritdoc/>
    public Task<ClusterInfo> GetClusterAsync(CancellationToken cancellation = default) =>
        _api.GetAsync<ClusterInfo>("cluster", cancellation);

    /// <summary>Closes its connections. Graphs and jobs stay on the server.</summary>
    public void Dispose() => _api.Dispose();

    private static UploadLine ReadUploadLine(ref Utf8JsonReader reader)
    {
        JsonElement line = JsonElement.ParseValue(ref reader);
        return new(Field<ImportProgress>("progress"), Field<GraphInfo>("graph"));

        T? Field<T>(string name) => line.TryGetProperty(name, out JsonElement value) ? value.Deserialize<T>(CoterieJson.Options) : default;
    }

    private Graph Open(GraphInfo graph) => new(graph, new HttpGraph(graph, _api));

    private async Task<Graph> UploadAsync(
        HttpRequestMessage request, Stream file, IProgress<ImportProgress>? progress, CancellationToken cancellation)
    {
        UploadContent content = new(file, progress);
        request.Content = content;
        request.Headers.Accept.Add(new(CoterieJson.LinesType));
        try
        {
            await foreach (UploadLine line in _api.ReadLinesAsync(() => request, ReadUploadLine, cancellation))
            {
                if (line.Graph is not null)
                {
                    return Open(line.Graph);
                }

                if (line.Progress is not null)
                {
                    progress?.Report(line.Progress);
                }
            }
        }
        catch (CoterieException) when (content.ReadFailure is not null)
        {
            content.ReadFailure.Throw();
        }

        throw new CoterieException(ErrorCodes.Unavailable, "The server ended its answer before the import had finished.");
    }

    private sealed record DeletionAnswer(int Deleted);

    private sealed record UploadLine(ImportProgress? Progress, GraphInfo? Graph);
}
