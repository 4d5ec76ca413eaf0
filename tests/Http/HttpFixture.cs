using System.Text.Json;
using Coterie.Silo;
using Coterie.Silo.Hosting;

namespace Coterie.Tests.Http;

/// <summary>A server in this process, with the karate club as "club" and small limits.</summary>
public sealed class HttpFixture : IAsyncLifetime
{
    private readonly string _data = Directory.CreateTempSubdirectory("coterie-test-").FullName;
    private CoterieServer _server = null!;

    public HttpClient Http { get; } = new();

    public IServiceProvider Services => _server.Services;

    public async ValueTask InitializeAsync()
    {
        ServerSettings settings = new() { Urls = "http://127.0.0.1:0", Data = _data, MaxRequest = 10_000 };
        _server = await InProcessServer.StartAsync(settings, new() { MaxUpload = 20_000 });
        Http.BaseAddress = new(_server.Urls[0]);
        (await SendAsync("PUT /v1/graphs/club", File.ReadAllText(Files.Sample("karate.txt")))).EnsureSuccessStatusCode();
    }

    public Task<HttpResponseMessage> SendAsync(string route, string? body = null, params (string Name, string Value)[] headers)
    {
        string[] words = route.Split(' ');
        HttpRequestMessage request = new(new(words[0]), words[1]) { Content = body is null ? null : new StringContent(body) };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        return Http.SendAsync(request);
    }

    public async Task<string> TextAsync(string route, string? body = null, params (string Name, string Value)[] headers) =>
        await (await SendAsync(route, body, headers)).Content.ReadAsStringAsync();

    public async Task<JsonElement> JsonAsync(string route, string? body = null) => JsonElement.Parse(await TextAsync(route, body));

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await _server.DisposeAsync();
        Directory.Delete(_data, recursive: true);
    }
}
