using System.Runtime.CompilerServices;
using System.Text.Json;
using Coterie.Contracts.Json;

namespace Coterie.Client.Http;

/// <summary>One version of a graph on a server. A request fails, rather than use another graph that has taken the name.</summary>
internal sealed class HttpGraph(GraphInfo info, ApiConnection api) : IGraphOperations
{
    // The most that the route for names gives.
    private const int MostListed = 1_000_000;

    // The server cuts a query with too many seeds short, so a failed search gets back the seeds that were asked for.
    public IAsyncEnumerable<SearchOutcome> SearchAsync(
        IEnumerable<IReadOnlyList<string>>? queries, SearchMethod method, CancellationToken cancellation) => SendBatchAsync(
        queries,
        method,
        request => api.ReadLinesAsync(() => request, ReadOutcome, cancellation),
        (outcome, seeds) => outcome.Error is null ? outcome : outcome with { Seeds = seeds });

    public IAsyncEnumerable<JsonOutcome> SearchAsJsonAsync(
        IEnumerable<IReadOnlyList<string>>? queries, SearchMethod method, CancellationToken cancellation) => SendBatchAsync(
        queries,
        method,
        request => api.ReadOutcomeLinesAsync(request, cancellation),
        (outcome, seeds) => outcome.Error is null ? outcome : JsonOutcomes.From(new(seeds, null, outcome.Error)));

    public async Task<Job> StartJobAsync(JobMethod method, string? idempotencyKey, CancellationToken cancellation)
    {
        HttpRequestMessage request = Post("jobs", JsonRequests.Job(method, info.Version), idempotencyKey);
        return HttpJob.Open(await api.ReadAsync<JobInfo>(request, cancellation), api);
    }

    public async IAsyncEnumerable<string> ReadVerticesAsync(string prefix, [EnumeratorCancellation] CancellationToken cancellation)
    {
        int listed = 0;
        HttpRequestMessage request = Get("vertices", $"&limit={MostListed}&{ApiPaths.Parameter("prefix", prefix)}");
        await foreach (string name in api.ReadListAsync(() => request, field: null, ApiConnection.Deserialize<string>, cancellation))
        {
            listed++;
            yield return name;
        }

        if (listed < MostListed || listed == info.Vertices)
        {
            yield break;
        }

        // The table of attributes has every vertex, in the same order.
        IAsyncEnumerable<string> all = ReadAttributesAsync(cancellation).Select(row => row.Vertex);
        await foreach (string name in all.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)).Skip(listed))
        {
            yield return name;
        }
    }

    /// <summary>Node-link JSON holds every name and weight exactly. An edge without a weight has the weight 1.</summary>
    public IAsyncEnumerable<Edge> ReadEdgesAsync(CancellationToken cancellation) =>
        api.ReadListAsync(() => Get("export", "&format=json"), "links", ReadEdge, cancellation);

    public IAsyncEnumerable<VertexAttributes> ReadAttributesAsync(CancellationToken cancellation) =>
        api.ReadLinesAsync(() => Get("attributes", "&format=jsonl"), ApiConnection.Deserialize<VertexAttributes>, cancellation);

    public Task<IReadOnlyList<string>> ExportAsync(Stream output, ExportOptions options, CancellationToken cancellation) =>
        api.DownloadAsync(Get("export", QueryOf(options)), output, cancellation);

    public Task ExportAttributesAsync(Stream output, ExportOptions options, CancellationToken cancellation) =>
        api.DownloadAsync(Get("attributes", QueryOf(options)), output, cancellation);

    public Task<IndexStatus> GetIndexStatusAsync(CancellationToken cancellation) =>
        api.ReadAsync<IndexStatus>(Get("index", ""), cancellation);

    public Task<IReadOnlyList<DegreeCount>> CountDegreesAsync(CancellationToken cancellation) =>
        api.ReadAsync<IReadOnlyList<DegreeCount>>(Get("degrees", ""), cancellation);

    public Task<Subgraph> GetSubgraphAsync(SubgraphOptions options, CancellationToken cancellation) =>
        api.ReadAsync<Subgraph>(Post("subgraph", JsonRequests.Subgraph(options, info.Version)), cancellation);

    public Task<VertexTable> GetVertexTableAsync(VertexTableOptions options, CancellationToken cancellation) =>
        api.ReadAsync<VertexTable>(Post("vertex-table", JsonRequests.VertexTable(options, info.Version)), cancellation);

    private static string QueryOf(ExportOptions options) =>
        $"&{ApiPaths.Parameter("format", options.Format)}{(options.Verbatim ? "&verbatim=true" : "")}";

    private static SearchOutcome ReadOutcome(ref Utf8JsonReader reader) => SearchOutcomeReader.Read(ref reader, CoterieJson.Options);

    private static Edge ReadEdge(ref Utf8JsonReader reader)
    {
        Edge edge = new("", "");
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            bool isSource = reader.ValueTextEquals("source"u8);
            bool isTarget = reader.ValueTextEquals("target"u8);
            bool isWeight = reader.ValueTextEquals("weight"u8);
            reader.Read();
            edge = new(
                isSource ? reader.GetString()! : edge.Source,
                isTarget ? reader.GetString()! : edge.Target,
                isWeight ? reader.GetDouble() : edge.Weight);
            reader.TrySkip();
        }

        return edge;
    }

    /// <param name="withSeeds">Completes an outcome with the seeds of its query.</param>
    private async IAsyncEnumerable<T> SendBatchAsync<T>(
        IEnumerable<IReadOnlyList<string>>? queries,
        SearchMethod method,
        Func<HttpRequestMessage, IAsyncEnumerable<T>> send,
        Func<T, IReadOnlyList<string>, T> withSeeds)
    {
        IEnumerable<List<IReadOnlyList<string>>?> parts = [null];
        if (queries is not null)
        {
            parts = BatchParts.Split(queries);
        }

        long asked = 0;
        long answered = 0;
        foreach (List<IReadOnlyList<string>>? part in parts)
        {
            long first = asked;
            asked += part?.Count ?? info.Vertices;
            HttpRequestMessage request = Post("local/batch", JsonRequests.Batch(method, info.Version, part));
            await foreach (T outcome in send(request))
            {
                yield return part is not null && answered < asked ? withSeeds(outcome, part[(int)(answered - first)]) : outcome;
                answered++;
            }

            if (answered != asked)
            {
                long total = queries is not null && queries.TryGetNonEnumeratedCount(out int count) ? count : asked;
                throw new CoterieException(ErrorCodes.Unavailable, $"The server answered only {answered} of {total} searches.");
            }
        }
    }

    private HttpRequestMessage Get(string route, string moreQuery) =>
        Request(HttpMethod.Get, $"{route}?version={info.Version}{moreQuery}", idempotencyKey: null);

    private HttpRequestMessage Post(string route, HttpContent body, string? idempotencyKey = null)
    {
        HttpRequestMessage request = Request(HttpMethod.Post, route, idempotencyKey);
        request.Content = body;
        return request;
    }

    /// <summary>On these routes, <c>If-Match</c> is about the version that the request names, and not about the latest.</summary>
    private HttpRequestMessage Request(HttpMethod method, string route, string? idempotencyKey)
    {
        string path = $"{ApiPaths.Graph(info.Name)}/{route}";
        HttpRequestMessage request = RequestHeaders.Write(method, path, idempotencyKey, Precondition.IsLatest(info));
        request.Options.Set(RequestHeaders.HeldVersion, info);
        return request;
    }
}
