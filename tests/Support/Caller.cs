using System.Net;
using System.Text.Json;

namespace Coterie.Tests.Support;

/// <summary>Someone who uses a server's graphs over HTTP, and tries again as the manual advises.</summary>
internal static class Caller
{
    private static readonly HttpClient Http = new() { Timeout = TimeSpan.FromMinutes(2) };

    /// <param name="route">A method and what follows <c>/v1/graphs/</c>, such as "POST g/edits".</param>
    public static async Task<HttpResponseMessage> SendAsync(
        this ServerProcess server, string route, string? body = null, params (string, string)[] headers)
    {
        string[] words = route.Split(' ');
        using HttpRequestMessage request = new(new(words[0]), $"{server.Url}/v1/graphs/{words[1]}");
        request.Content = body is null ? null : new StringContent(body);
        foreach ((string name, string value) in headers)
        {
            request.Headers.Add(name, value);
        }

        return await Http.SendAsync(request);
    }

    /// <summary>Sends the request with one key until the answer is not 503, and demands success.</summary>
    public static async Task<HttpResponseMessage> InsistAsync(this ServerProcess server, string route, string? body = null)
    {
        string key = Guid.NewGuid().ToString();
        HttpResponseMessage response = null!;
        await Eventually.HoldsAsync(
            async () =>
            {
                response = await server.SendAsync(route, body, ("Idempotency-Key", key));
                return response.StatusCode != HttpStatusCode.ServiceUnavailable;
            },
            $"{route} is answered");
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
        return response;
    }

    public static Task<HttpResponseMessage> AddEdgeAsync(this ServerProcess server, string graph, string source, string target) =>
        server.InsistAsync($"POST {graph}/edits", JsonSerializer.Serialize(new { addEdges = new[] { new { source, target } } }));

    /// <summary>The edges as "a b", with commas between them.</summary>
    public static async Task<string> ListEdgesAsync(this ServerProcess server, string graph)
    {
        HttpResponseMessage export = await server.InsistAsync($"GET {graph}/export?format=edges");
        return (await export.Content.ReadAsStringAsync()).Trim().Replace("\n", ", ");
    }
}
