using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Server;

/// <summary>The HTTP API, with its problems turned back into <see cref="CoterieException"/>.</summary>
internal sealed class ApiClient : IDisposable
{
    public const string NoServer = "no-server";

    /// <summary>A refusal that comes while a larger body is being sent would show only as a broken connection.</summary>
    public const int AskFirstAbove = 1 << 20;

    private readonly HttpClient _http;
    private readonly string _origin;

    public ApiClient(Uri server, string? key)
    {
        _origin = server.GetLeftPart(UriPartial.Authority);
        SocketsHttpHandler handler = new()
        {
            UseProxy = !server.IsLoopback,
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            Expect100ContinueTimeout = TimeSpan.FromSeconds(10),
        };
        _http = new(handler) { BaseAddress = new(server.AbsoluteUri.TrimEnd('/') + "/v1/"), Timeout = Timeout.InfiniteTimeSpan };
        if (key is not null)
        {
            _http.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", "Bearer " + key);
        }
    }

    /// <summary>Whether a Coterie server has been there at all.</summary>
    public bool HasAnswered { get; private set; }

    /// <summary>The options that differ from their defaults, as query parameters.</summary>
    public static string Query(object options) =>
        string.Join('&', OptionSet.Changed(options).Select(given => $"{given.Option.Name}={Uri.EscapeDataString(given.Option.Show(given.Value))}"));

    public static HttpRequestMessage Post(string path, JsonObject body) =>
        new(HttpMethod.Post, path) { Content = new StringContent(body.ToJsonString(), Encoding.UTF8, "application/json") };

    public static CoterieException ErrorIn(JsonElement error) => new(error.GetProperty("code").ToString(), error.GetProperty("message").ToString());

    public Task<JsonElement> GetAsync(string path, CancellationToken cancellation) => ReadJsonAsync(new(HttpMethod.Get, path), cancellation);

    public async Task<JsonElement> ReadJsonAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        using HttpResponseMessage response = await SendAsync(request, cancellation);
        return await GuardAsync(async () => JsonElement.Parse(await response.Content.ReadAsByteArrayAsync(cancellation)));
    }

    /// <summary>Each line is good until the next. A line that holds only an error is thrown.</summary>
    public async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadLinesAsync(HttpRequestMessage request, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using HttpResponseMessage response = await SendAsync(request, cancellation);
        PipeReader reader = PipeReader.Create(await response.Content.ReadAsStreamAsync(cancellation), new(bufferSize: 64 << 10));
        for (bool ended = false; !ended;)
        {
            ReadResult read = await GuardAsync(() => reader.ReadAsync(cancellation).AsTask());
            ReadOnlySequence<byte> rest = read.Buffer;
            while (rest.PositionOf((byte)'\n') is { } end)
            {
                ReadOnlySequence<byte> pieces = rest.Slice(0, end);
                ReadOnlyMemory<byte> line = pieces.IsSingleSegment ? pieces.First : pieces.ToArray();
                yield return line.Span.StartsWith("{\"error\":"u8) ? throw ErrorIn(JsonElement.Parse(line.Span).GetProperty("error")) : line;
                rest = rest.Slice(rest.GetPosition(1, end));
            }

            reader.AdvanceTo(rest.Start, rest.End);
            ended = read.IsCompleted;
        }
    }

    /// <summary>Returns as soon as the headers say that the request has succeeded.</summary>
    public async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        HttpResponseMessage response = await GuardAsync(() => _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation));
        if (response.IsSuccessStatusCode)
        {
            HasAnswered = true;
            return response;
        }

        using (response)
        {
            if (response.Content.Headers.ContentType?.MediaType != "application/problem+json")
            {
                throw NotCoterie(response.StatusCode);
            }

            JsonElement problem = await GuardAsync(async () => JsonElement.Parse(await response.Content.ReadAsByteArrayAsync(cancellation)));
            throw problem.TryGetProperty("code", out JsonElement code) && problem.TryGetProperty("detail", out JsonElement detail)
                ? new CoterieException(code.ToString(), detail.ToString())
                : NotCoterie(response.StatusCode);
        }
    }

    public async Task<T> GuardAsync<T>(Func<Task<T>> exchange)
    {
        try
        {
            return await exchange();
        }
        catch (Exception error) when (error is OperationCanceledException { InnerException: TimeoutException }
            or HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError })
        {
            throw new CoterieException(NoServer, $"No server answers at {_origin}; start one with 'coterie serve', or name another with --server.");
        }
        catch (Exception error) when (error is HttpRequestException or IOException)
        {
            throw new CoterieException(ErrorCodes.Unavailable, $"The connection to {_origin} failed: {error.GetBaseException().Message.TrimEnd('.')}.");
        }
        catch (JsonException)
        {
            throw NotCoterie(HttpStatusCode.OK);
        }
    }

    public void Dispose() => _http.Dispose();

    private CoterieException NotCoterie(HttpStatusCode status) =>
        new(ErrorCodes.Unavailable, $"{_origin} answered with status {(int)status}, but not as a Coterie server does.");
}
