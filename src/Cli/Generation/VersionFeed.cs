using System.Buffers;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coterie.Algorithms.Generators;
using Coterie.Cli.Output;
using Coterie.Cli.Server;

namespace Coterie.Cli.Generation;

/// <summary>Stores the states of a birth-death process as consecutive versions of a graph: the first as a file, and the others as edits.</summary>
internal sealed class VersionFeed(ApiClient api, string name, BirthDeathProcess process)
{
    // Beyond this the whole graph is sent again, which the server reads from disk and not into memory.
    private const int MostChanges = 200_000;
    private const string FileFormat = "pajek";

    private readonly List<int> _dead = [];
    private string? _tag;
    private int _lastBorn;
    private (int Version, int Step) _first;
    private (int Version, int Step) _last;

    public void NoteDeath(int vertex)
    {
        if (vertex <= _lastBorn)
        {
            _dead.Add(vertex);
        }
    }

    public async Task StoreAsync(int step, CancellationToken cancellation)
    {
        try
        {
            JsonElement graph = await TryEditAsync(cancellation) ?? await ImportAsync(cancellation);
            _last = (graph.GetProperty("version").GetInt32(), step);
            _first = _tag is null ? _last : _first;
            (_tag, _lastBorn) = (OpenGraph.TagOf(graph), process.Born);
            _dead.Clear();
        }
        catch (CoterieException error) when (_tag is not null)
        {
            string cause = error.Code == ErrorCodes.GraphChanged ? $"Someone else has changed {name}." : error.Message;
            throw new CoterieException(error.Code, $"{cause} The last step that was stored is {_last.Step}, as {name}@{_last.Version}.");
        }
    }

    /// <summary>Tells the user which version holds which step.</summary>
    public async Task ReportAsync(CancellationToken cancellation)
    {
        int oldest = (await api.GetAsync($"graphs/{name}/versions", cancellation))[0].GetProperty("version").GetInt32();
        Messages.Notes(oldest > _first.Version ? [$"The server has dropped the versions before {oldest}; its --keep-versions sets how many stay."] : []);
        Messages.Say(_first == _last
            ? $"Stored step {_last.Step} as {name}@{_last.Version}."
            : $"Stored steps {_first.Step} to {_last.Step} as {name}@{_first.Version} to {name}@{_last.Version}.");
    }

    private static JsonNode NameOf(int vertex) => vertex.ToString(CultureInfo.InvariantCulture);

    /// <summary>Null if there is nothing to edit yet, or the edit is too large.</summary>
    private async Task<JsonElement?> TryEditAsync(CancellationToken cancellation)
    {
        if (_tag is null || _dead.Count + (process.Born - _lastBorn) > MostChanges)
        {
            return null;
        }

        (JsonArray edges, JsonArray loners) = ([], []);
        foreach ((int vertex, int? parent) in process.LivingAfter(_lastBorn))
        {
            if (parent is { } older)
            {
                edges.Add(new JsonObject { ["source"] = NameOf(older), ["target"] = NameOf(vertex) });
            }
            else
            {
                loners.Add(NameOf(vertex));
            }
        }

        JsonObject edit = new() { ["addEdges"] = edges, ["addVertices"] = loners, ["removeVertices"] = new JsonArray([.. _dead.Select(NameOf)]) };
        try
        {
            return await SendAsync(ApiClient.Post($"graphs/{name}/edits", edit), cancellation);
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.LimitExceeded)
        {
            return null;
        }
    }

    private async Task<JsonElement> ImportAsync(CancellationToken cancellation)
    {
        await using FileStream file = InputPaths.CreateScratchFile();
        ArrayBufferWriter<byte> buffer = new();
        GraphFile.Write(process.Snapshot(), FileFormat, buffer, _ => Flush(), cancellation);
        Flush();
        file.Position = 0;
        return await SendAsync(new(HttpMethod.Put, $"graphs/{name}?inputFormat={FileFormat}") { Content = new StreamContent(file) }, cancellation);

        void Flush()
        {
            file.Write(buffer.WrittenSpan);
            buffer.ResetWrittenCount();
        }
    }

    private async Task<JsonElement> SendAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        using (request)
        {
            // A refusal that comes while a large body is being sent would show only as a broken connection.
            request.Headers.ExpectContinue = true;
            if (_tag is not null)
            {
                request.Headers.IfMatch.ParseAdd(_tag);
            }

            return await api.ReadJsonAsync(request, cancellation);
        }
    }
}
