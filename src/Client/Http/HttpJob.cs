using System.Globalization;
using Coterie.Contracts.Jobs;

namespace Coterie.Client.Http;

/// <summary>A job on a server.</summary>
internal sealed class HttpJob(string id, ApiConnection api) : IJobOperations
{
    // A proxy may close a connection that stays silent for long.
    private const int LongestWaitSeconds = 10;

    private readonly string _path = ApiPaths.Job(id);

    public static Job Open(JobInfo job, ApiConnection api) => new(job, new HttpJob(job.Id, api));

    public Task<JobInfo> GetAsync(TimeSpan wait, CancellationToken cancellation)
    {
        string seconds = Math.Clamp(wait.TotalSeconds, 0, LongestWaitSeconds).ToString("0.###", CultureInfo.InvariantCulture);
        return api.GetAsync<JobInfo>($"{_path}?wait={seconds}", cancellation);
    }

    public Task<JobInfo> CancelAsync(CancellationToken cancellation) =>
        api.ReadAsync<JobInfo>(new(HttpMethod.Post, $"{_path}/cancel"), cancellation);

    /// <summary>The summary is the whole result, asked for with empty lists.</summary>
    public Task<JobSummary> GetSummaryAsync(ResultOptions options, CancellationToken cancellation) =>
        api.ReadAsync<JobSummary>(Result("json", WithoutCommunities(options) with { Members = false }), cancellation);

    /// <summary>The form with a line for each community has neither the summary nor the unassigned vertices.</summary>
    public IAsyncEnumerable<Community> ReadCommunitiesAsync(ResultOptions options, CancellationToken cancellation) =>
        api.ReadLinesAsync(() => Result("jsonl", options), ApiConnection.Deserialize<Community>, cancellation);

    public IAsyncEnumerable<string> ReadUnassignedAsync(ResultOptions options, CancellationToken cancellation) =>
        api.ReadListAsync(() => Result("json", WithoutCommunities(options)), "unassigned", ApiConnection.Deserialize<string>, cancellation);

    public IAsyncEnumerable<DendrogramJoin> ReadDendrogramAsync(CancellationToken cancellation) => api.ReadListAsync(
        () => new(HttpMethod.Get, $"{_path}/dendrogram"), field: null, ApiConnection.Deserialize<DendrogramJoin>, cancellation);

    public Task<IReadOnlyList<string>> ExportAsync(Stream output, string format, ResultOptions options, CancellationToken cancellation) =>
        api.DownloadAsync(Result(format, options), output, cancellation);

    public Task<Subgraph> GetSubgraphAsync(JobSubgraphOptions options, CancellationToken cancellation) =>
        api.GetAsync<Subgraph>($"{_path}/subgraph?{ApiPaths.Query(options)}", cancellation);

    public Task<CommunityMap> GetMapAsync(MapOptions options, CancellationToken cancellation) =>
        api.GetAsync<CommunityMap>($"{_path}/map?{ApiPaths.Query(options)}", cancellation);

    public Task<VertexTable> GetVertexTableAsync(JobVertexTableOptions options, CancellationToken cancellation) =>
        api.ReadAsync<VertexTable>(
            new(HttpMethod.Post, $"{_path}/vertex-table") { Content = JsonRequests.VertexTable(options, version: null) }, cancellation);

    public Task<CommunityListing> GetCommunityTableAsync(CommunityTableOptions options, CancellationToken cancellation) =>
        api.GetAsync<CommunityListing>($"{_path}/community-table?{ApiPaths.Query(options)}", cancellation);

    public Task<ResultComparison> CompareAsync(string other, CompareOptions options, CancellationToken cancellation) =>
        api.GetAsync<ResultComparison>($"{_path}/compare/{JobId.Checked(other)}?{ApiPaths.Query(options)}", cancellation);

    /// <summary>A negative limit stays, for the server to refuse.</summary>
    private static ResultOptions WithoutCommunities(ResultOptions options) =>
        options with { MaxCommunities = Math.Min(0, options.MaxCommunities ?? 0) };

    private HttpRequestMessage Result(string format, ResultOptions options) =>
        new(HttpMethod.Get, $"{_path}/result?{ApiPaths.Parameter("format", format)}&{ApiPaths.Query(options)}");
}
