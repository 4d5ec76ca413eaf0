using System.Text.Json;
using System.Text.Json.Nodes;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Json;
using Coterie.Silo;

namespace Coterie.Cli.Server;

/// <summary>One version of a graph on a server: the user's, or a private one that this process has started for a file.</summary>
internal sealed class OpenGraph(ApiClient api, JsonElement info, bool justRead) : IDisposable
{
    public ApiClient Api => api;

    public JsonElement Info => info;

    public string Name => info.GetProperty("name").ToString();

    public int Version => info.GetProperty("version").GetInt32();

    /// <summary>The value of <c>If-Match</c> that holds a request to this version.</summary>
    public string Tag => TagOf(info);

    /// <summary>The reader's notes, if the graph has only just been read.</summary>
    public IEnumerable<string> FreshNotes => !justRead ? [] : info.GetProperty("notes").EnumerateArray().Select(note => note.ToString());

    public static string TagOf(JsonElement graph) => string.Join(", ", EntityTags.BothOf(graph.Deserialize<GraphInfo>(CoterieJson.Options)!));

    public static async Task<OpenGraph> FromServerAsync(ApiClient api, string name, int? version, CancellationToken cancellation) =>
        new(api, await api.GetAsync(version is null ? $"graphs/{name}" : $"graphs/{name}?version={version}", cancellation), justRead: false);

    public static async Task<OpenGraph> FromFileAsync(string path, ReadingOptions options, EngineSettings settings, CancellationToken cancellation)
    {
        await using Stream file = InputPaths.Open(path);
        PrivateServer server = new(settings with { HasOneCaller = true });
        ApiClient api = new(server.Url, server.Key);
        string stem = string.Concat(Path.GetFileName(path).Split('.')[0].Where(GraphName.Allows));
        Task<JsonElement> import = GraphUpload.ImportAsync(api, GraphName.IsValid(stem) ? stem : "graph", file, options, cancellation);
        await server.Started.WaitAsync(cancellation);
        return new(api, await import, justRead: true);
    }

    /// <summary>A request to one of the graph's routes. It fails, rather than use another graph that has taken the name.</summary>
    public HttpRequestMessage Post(string route, JsonObject fields, params (string Name, JsonNode Value)[] more)
    {
        JsonObject body = (JsonObject)fields.DeepClone();
        Array.ForEach([("version", Version), .. more], field => body[field.Name] = field.Value);
        HttpRequestMessage request = ApiClient.Post($"graphs/{Name}/{route}", body);
        request.Headers.IfMatch.ParseAdd(Tag);
        return request;
    }

    public void Dispose() => api.Dispose();
}
