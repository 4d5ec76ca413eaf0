using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Json;

namespace Coterie.Client.Http;

/// <summary>
/// Sends requests to the HTTP API and reads its answers, with every failure turned into a
/// <see cref="CoterieException"/>.
/// </summary>
/// <param name="borrowed">The caller's client, or null to make one.</param>
internal sealed class ApiConnection(Uri server, string? key, HttpClient? borrowed) : IDisposable
{
    // A refusal that comes while a larger body is being sent would show only as a broken connection.
    private const int AskFirstAbove = 1 << 20;

    private readonly HttpClient _http = borrowed ?? CreateClient(server);
    private readonly Uri _root = new(server.AbsoluteUri.TrimEnd('/') + "/v1/");
    private readonly string _origin = server.GetLeftPart(UriPartial.Authority);

    public static T Deserialize<T>(ref Utf8JsonReader reader) =>
        JsonSerializer.Deserialize<T>(ref reader, CoterieJson.Options) ?? throw new JsonException("Expected a value, and found null.");

    public Task<T> GetAsync<T>(string path, CancellationToken cancellation) => ReadAsync<T>(new(HttpMethod.Get, path), cancellation);

    public async Task<T> ReadAsync<T>(HttpRequestMessage request, CancellationToken cancellation)
    {
        using HttpResponseMessage response = await SendAsync(request, cancellation);
        return Parse(await GuardAsync(response.Content.ReadAsByteArrayAsync(cancellation)), Deserialize<T>);
    }

    public async Task<ListPage<T>> GetPageAsync<T>(string path, CancellationToken cancellation)
    {
        using HttpResponseMessage response = await SendAsync(new(HttpMethod.Get, path), cancellation);
        T[] items = Parse(await GuardAsync(response.Content.ReadAsByteArrayAsync(cancellation)), Deserialize<T[]>);
        return new(items, response.Headers.TryGetValues(CoterieJson.NextHeader, out IEnumerable<string>? next) ? next.First() : null);
    }

    /// <summary>Reads an answer with one JSON value a line. A line that holds only an error is thrown.</summary>
    /// <param name="request">Makes the request, anew for each enumeration.</param>
    public IAsyncEnumerable<T> ReadLinesAsync<T>(Func<HttpRequestMessage> request, ValueReader<T> read, CancellationToken cancellation) =>
        SplitLinesAsync(request, line => ParseLine(line, read), cancellation);

    /// <summary>The lines of a batch as they are. A line that holds only an error is thrown.</summary>
    public IAsyncEnumerable<JsonOutcome> ReadOutcomeLinesAsync(HttpRequestMessage request, CancellationToken cancellation) =>
        SplitLinesAsync(() => request, line => new JsonOutcome(line.ToArray(), ParseLine(line, JsonOutcomes.ReadError)), cancellation);

    /// <param name="field">The field of the answer that has the list, or null if the answer is the list.</param>
    public async IAsyncEnumerable<T> ReadListAsync<T>(
        Func<HttpRequestMessage> request, string? field, ValueReader<T> read, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using HttpResponseMessage response = await SendAsync(request(), cancellation);
        AnswerBuffer buffer = new(await GuardAsync(response.Content.ReadAsStreamAsync(cancellation)));
        ListScanner<T> scanner = new(buffer, field, read);
        List<T> items = [];
        while (!scanner.HasEnded)
        {
            await GuardAsync(ScanAsync());
            foreach (T item in items)
            {
                yield return item;
            }

            items.Clear();
        }

        async Task ScanAsync()
        {
            await buffer.DoubleAsync(cancellation);
            scanner.Scan(items);
        }
    }

    /// <summary>Copies an answer to a stream, whose own failures pass as they are. Returns the answer's notes.</summary>
    public async Task<IReadOnlyList<string>> DownloadAsync(HttpRequestMessage request, Stream output, CancellationToken cancellation)
    {
        using HttpResponseMessage response = await SendAsync(request, cancellation);
        Stream body = await GuardAsync(response.Content.ReadAsStreamAsync(cancellation));
        byte[] piece = new byte[64 << 10];
        while (true)
        {
            int read = await GuardAsync(body.ReadAsync(piece, cancellation).AsTask());
            if (read == 0)
            {
                return response.Headers.TryGetValues(CoterieJson.NoteHeader, out IEnumerable<string>? notes) ? notes.ToArray() : [];
            }

            await output.WriteAsync(piece.AsMemory(0, read), cancellation);
        }
    }

    /// <summary>Returns as soon as the headers say that the request has succeeded.</summary>
    /// <param name="request">Its path is relative to <c>/v1</c>.</param>
    public async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        request.RequestUri = new(_root, request.RequestUri!);
        if (key is not null)
        {
            request.Add("Authorization", "Bearer " + key);
        }

        if (request.Content is { Headers.ContentLength: null or > AskFirstAbove })
        {
            request.Headers.ExpectContinue = true;
        }

        HttpResponseMessage response = await GuardAsync(_http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation));
        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        using (response)
        {
            CoterieException problem = await ReadProblemAsync(response, cancellation);
            if (problem.Code is ErrorCodes.GraphChanged or ErrorCodes.UnknownVersion
                && request.Options.TryGetValue(RequestHeaders.HeldVersion, out GraphInfo? held))
            {
                await DemandSameGraphAsync(held, cancellation);
            }

            throw problem;
        }
    }

    public void Dispose()
    {
        if (borrowed is null)
        {
            _http.Dispose();
        }
    }

    private static HttpClient CreateClient(Uri server)
    {
        SocketsHttpHandler handler = new()
        {
            UseProxy = !server.IsLoopback,
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            Expect100ContinueTimeout = TimeSpan.FromSeconds(10),
            RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
        };
        return new(handler) { Timeout = Timeout.InfiniteTimeSpan };
    }

    private static CoterieException? ReadProblem(ref Utf8JsonReader reader)
    {
        JsonElement problem = JsonElement.ParseValue(ref reader);
        return problem.TryGetProperty("code", out JsonElement code) && problem.TryGetProperty("detail", out JsonElement detail)
            ? new(code.ToString(), detail.ToString())
            : null;
    }

    private static CoterieException ReadErrorLine(ref Utf8JsonReader reader)
    {
        SearchError error = JsonElement.ParseValue(ref reader).GetProperty("error").Deserialize<SearchError>(CoterieJson.Options)
            ?? throw new JsonException("Expected an error, and found null.");
        return new(error.Code, error.Message);
    }

    private async IAsyncEnumerable<T> SplitLinesAsync<T>(
        Func<HttpRequestMessage> request, Func<ReadOnlySpan<byte>, T> parse, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using HttpResponseMessage response = await SendAsync(request(), cancellation);
        AnswerBuffer buffer = new(await GuardAsync(response.Content.ReadAsStreamAsync(cancellation)));
        int searched = 0;
        while (!buffer.HasEnded)
        {
            cancellation.ThrowIfCancellationRequested();
            int lineEnd = buffer.Unread[searched..].IndexOf((byte)'\n');
            if (lineEnd < 0)
            {
                searched = buffer.Unread.Length;
                await GuardAsync(buffer.FillAsync(cancellation));
                continue;
            }

            T item = parse(buffer.Unread[..(searched + lineEnd)]);
            buffer.Take(searched + lineEnd + 1);
            searched = 0;
            yield return item;
        }

        if (!buffer.Unread.IsEmpty)
        {
            throw NotCoterie(response.StatusCode);
        }
    }

    /// <summary>The server says only that a version's tag does not match, also where the whole graph has been replaced.</summary>
    private async Task DemandSameGraphAsync(GraphInfo held, CancellationToken cancellation)
    {
        GraphInfo latest = await GetAsync<GraphInfo>(ApiPaths.Graph(held.Name), cancellation);
        if (latest.Id != held.Id)
        {
            throw GraphName.Reused(held.Name);
        }
    }

    private async Task<CoterieException> ReadProblemAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        if (response.Content.Headers.ContentType?.MediaType != "application/problem+json")
        {
            return NotCoterie(response.StatusCode);
        }

        byte[] body = await GuardAsync(response.Content.ReadAsByteArrayAsync(cancellation));
        return Parse(body, ReadProblem, response.StatusCode) ?? NotCoterie(response.StatusCode);
    }

    private T ParseLine<T>(ReadOnlySpan<byte> line, ValueReader<T> read) =>
        line.StartsWith("{\"error\":"u8) ? throw Parse(line, ReadErrorLine) : Parse(line, read);

    private T Parse<T>(ReadOnlySpan<byte> json, ValueReader<T> read, HttpStatusCode status = HttpStatusCode.OK)
    {
        try
        {
            Utf8JsonReader reader = new(json);
            reader.Read();
            return read(ref reader);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw NotCoterie(status, error);
        }
    }

    private async Task<T> GuardAsync<T>(Task<T> exchange)
    {
        await GuardAsync((Task)exchange);
        return await exchange;
    }

    private async Task GuardAsync(Task exchange)
    {
        try
        {
            await exchange;
        }
        catch (OperationCanceledException error) when (error.InnerException is TimeoutException)
        {
            // The only time limit of this class's own client is the one on connecting.
            throw borrowed is null ? NoServer(error) : new(ErrorCodes.Timeout, $"{_origin} did not answer in time.", error);
        }
        catch (HttpRequestException error)
            when (error.HttpRequestError is HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError)
        {
            throw NoServer(error);
        }
        catch (Exception error) when (error is HttpRequestException or IOException)
        {
            string cause = error.GetBaseException().Message.TrimEnd('.');
            throw new CoterieException(ErrorCodes.Unavailable, $"The connection to {_origin} failed: {cause}.", error);
        }
        catch (JsonException error)
        {
            throw NotCoterie(HttpStatusCode.OK, error);
        }
    }

    private CoterieException NoServer(Exception cause) => new(
        ErrorCodes.Unavailable,
        $"No server answers at {_origin}; start one with 'coterie serve', or name another with --server.",
        new NoServerException(cause));

    private CoterieException NotCoterie(HttpStatusCode status, Exception? cause = null) =>
        new(ErrorCodes.Unavailable, $"{_origin} answered with status {(int)status}, but not as a Coterie server does.", cause);
}
