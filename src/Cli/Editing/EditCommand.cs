using System.Buffers;
using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Server;
using Coterie.Engine.Import;
using Coterie.Formats;
using Coterie.Formats.VertexTables;

namespace Coterie.Cli.Editing;

internal sealed class EditCommand : Command
{
    private readonly Argument<string> _name = new("NAME") { Description = "The graph's name. With NAME@VERSION, the edit fails unless that is the latest." };
    private readonly Option<string> _add = FileFlag("--add", "A graph file of edges to add. An edge that exists gets the new weight.");
    private readonly Option<string> _remove = FileFlag("--remove", "A graph file of edges to remove. Removals come first.");
    private readonly Option<string> _addVertices = FileFlag("--add-vertices", "A file of vertices to add, one a line.");
    private readonly Option<string> _removeVertices = FileFlag("--remove-vertices", "A file of vertices to remove with their edges, one a line.");
    private readonly OutputFlags _output;
    private readonly ReadingFlags _reading;
    private readonly SettingFlags<EngineSettings> _limit;
    private readonly ServerFlag _server;

    public EditCommand()
        : base("edit", "Add and remove edges and vertices, all or nothing, as one new version.")
    {
        Add(_name);
        Array.ForEach(FileFlags, Add);
        (_output, _reading, _limit, _server) = (new(this), new(this, withAttributes: false), new(this, ["maxEdit"]), new(this));
        SetAction(RunAsync);
    }

    private Option<string>[] FileFlags => [_add, _remove, _addVertices, _removeVertices];

    private static Option<string> FileFlag(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    private static void WriteEdges(Utf8JsonWriter json, string field, EditFile? file)
    {
        json.WriteStartArray(field);
        if (file?.WriteEdges(json) is > 0 and int repeats)
        {
            Messages.Notes([$"Merged {SafeText.Count(repeats, "repeated edge")}."]);
        }

        json.WriteEndArray();
    }

    private static void WriteNames(Utf8JsonWriter json, string field, IEnumerable<string> names)
    {
        json.WriteStartArray(field);
        foreach (string name in names)
        {
            json.WriteStringValue(name);
        }

        json.WriteEndArray();
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (string name, int? version) = GraphArgument.ParseName(parsed.GetRequiredValue(_name));
        string[] paths = [.. FileFlags.Select(parsed.GetValue).OfType<string>()];
        if (paths.Length == 0 || paths.Count(path => path == InputPaths.StandardInput) > 1)
        {
            throw Usage.Error(paths.Length == 0
                ? "Say what to change, with --add, --remove, --add-vertices or --remove-vertices."
                : "Only one of the files can be standard input.");
        }

        using Destination output = _output.Open(parsed);
        ReadOnlyMemory<byte> body = await ReadEditAsync(parsed, cancellation);
        using OpenGraph graph = await OpenGraph.FromServerAsync(_server.Connect(parsed), name, version, cancellation);
        using HttpRequestMessage request = new(HttpMethod.Post, $"graphs/{name}/edits") { Content = new ReadOnlyMemoryContent(body) };
        request.Headers.ExpectContinue = body.Length > ApiClient.AskFirstAbove;
        if (version is not null)
        {
            request.Headers.IfMatch.ParseAdd(graph.Tag);
        }

        try
        {
            output.Commit(await graph.Api.ReadJsonAsync(request, cancellation), GraphTables.WriteOne);
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.GraphChanged)
        {
            throw new CoterieException(error.Code, $"Version {version} is no longer the latest of '{name}', so nothing was changed.");
        }
    }

    private async Task<ReadOnlyMemory<byte>> ReadEditAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (EditFile? added, EditFile? removed) = (await ReadGraphAsync(_add), await ReadGraphAsync(_remove));
        ArrayBufferWriter<byte> body = new();
        using Utf8JsonWriter json = new(body, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        WriteEdges(json, "addEdges", added);
        WriteEdges(json, "removeEdges", removed);
        WriteNames(json, "addVertices", [.. added?.LoneVertices ?? [], .. await ReadNamesAsync(_addVertices)]);
        WriteNames(json, "removeVertices", await ReadNamesAsync(_removeVertices));
        json.WriteEndObject();
        await json.FlushAsync(cancellation);
        return body.WrittenMemory;

        async Task<EditFile?> ReadGraphAsync(Option<string> flag)
        {
            if (parsed.GetValue(flag) is not { } path)
            {
                return null;
            }

            ReadingOptions options = _reading.Read(parsed, path);
            ReadingHints hints = GraphImporter.HintsFrom(flag == _remove ? options with { Unweighted = true, WeightColumn = null } : options);
            return await InputPaths.ReadAsync(path, file => EditFile.Read(file, hints, _limit.Read(parsed).MaxEdit), cancellation);
        }

        async Task<IEnumerable<string>> ReadNamesAsync(Option<string> flag) =>
            parsed.GetValue(flag) is { } path ? (await InputPaths.ReadAsync(path, SeedFile.Read, cancellation)).SelectMany(line => line) : [];
    }
}
