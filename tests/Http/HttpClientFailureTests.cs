using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Coterie.Contracts.Json;

namespace Coterie.Tests.Http;

/// <summary>The typed client against answers that a real server does not give at will.</summary>
public class HttpClientFailureTests
{
    private const string Failed = """{"seeds":["1"],"error":{"code":"timeout","message":"Too slow."}}""" + "\n";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_port_on_which_nobody_listens_is_told_from_other_failures()
    {
        using Socket silent = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        silent.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        using CoterieHttpClient client = new(new Uri($"http://{silent.LocalEndPoint}"));

        CoterieException error = await Assert.ThrowsAsync<CoterieException>(() => client.ListGraphsAsync(Cancellation));
        Assert.Equal(ErrorCodes.Unavailable, error.Code);
        Assert.IsType<NoServerException>(error.InnerException);
    }

    [Theory]
    [InlineData(Failed, ErrorCodes.Unavailable, "answered only 1 of 2 searches")]
    [InlineData(Failed + """{"error":{"code":"busy","message":"Full."}}""" + "\n", ErrorCodes.Busy, "Full.")]
    [InlineData(Failed + """{"seeds":["2"],"meth""", ErrorCodes.Unavailable, "not as a Coterie server does")]
    [InlineData("<html>\n", ErrorCodes.Unavailable, "not as a Coterie server does")]
    public async Task A_batch_that_ends_early_is_an_error(string answer, string code, string message)
    {
        Graph graph = await OpenAsync(vertices: 2, _ => answer);
        CoterieException error = await Assert.ThrowsAsync<CoterieException>(
            async () => await graph.FindCommunitiesAsync(["1", "2"], null, Cancellation).ToArrayAsync(Cancellation));

        Assert.Equal(code, error.Code);
        Assert.Contains(message, error.Message);
        Assert.IsNotType<NoServerException>(error.InnerException);
    }

    [Fact]
    public async Task Names_beyond_the_limit_of_their_route_come_from_the_table_of_attributes()
    {
        string[] names = [.. Enumerable.Range(0, 1_000_002).Select(vertex => $"{vertex}")];
        Graph graph = await OpenAsync(names.Length, route => route == "vertices"
            ? JsonSerializer.Serialize(names[..1_000_000])
            : string.Concat(names.Select(name => $$$"""{"vertex":"{{{name}}}","values":{}}""" + "\n")));

        Assert.Equal(names, await graph.ReadVerticesAsync("", Cancellation).ToArrayAsync(Cancellation));
    }

    [Fact]
    public async Task A_file_that_cannot_be_read_is_not_taken_for_a_broken_connection()
    {
        using HttpClient http = new(new FakeServer(_ => "")) { BaseAddress = new("http://localhost") };
        using CoterieHttpClient client = new(http);
        await Assert.ThrowsAsync<IOException>(() => client.ImportAsync("club", new UnreadableStream(), cancellation: Cancellation));
    }

    /// <param name="answer">The body of the answer on each of the graph's routes, by the last part of its path.</param>
    private static Task<Graph> OpenAsync(int vertices, Func<string, string> answer)
    {
        GraphInfo info = new("club", 1, vertices, 0, false, [], new(0, 0, 0, 0, 0), Guid.Empty, default, []);
        FakeServer server = new(route => route == "club" ? JsonSerializer.Serialize(info, CoterieJson.Options) : answer(route));
        return new CoterieHttpClient(new HttpClient(server) { BaseAddress = new("http://localhost") }).GetGraphAsync("club");
    }

    /// <summary>Answers without a socket.</summary>
    private sealed class FakeServer(Func<string, string> answer) : HttpMessageHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            if (request.Content is not null)
            {
                await request.Content.CopyToAsync(Stream.Null, cancellationToken);
            }

            return new() { Content = new ByteArrayContent(Encoding.UTF8.GetBytes(answer(request.RequestUri!.Segments[^1]))) };
        }
    }

    private sealed class UnreadableStream : MemoryStream
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            throw new IOException("The disk has gone.");
    }
}
