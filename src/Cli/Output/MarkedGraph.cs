using System.Text;
using System.Text.Json;
using Coterie.Cli.Server;
using Coterie.Contracts.Json;
using Coterie.Formats;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Registry;
using Coterie.Formats.Results;

namespace Coterie.Cli.Output;

/// <summary>Writes results as the whole graph, in which each vertex's community is the first search that found it, from 0, or −1.</summary>
internal sealed class MarkedGraph : SearchResultWriter
{
    private readonly Dictionary<string, int> _communities = [];
    private int _searches;
    private bool _overlaps;

    public override void Write(ReadOnlyMemory<byte> json)
    {
        if (JsonElement.Parse(json.Span).TryGetProperty("members", out JsonElement members))
        {
            foreach (JsonElement member in members.EnumerateArray())
            {
                _overlaps |= !_communities.TryAdd(member.ToString(), _searches);
            }
        }

        _searches++;
    }

    public async Task WriteGraphAsync(OpenGraph graph, Destination output, CancellationToken cancellation)
    {
        Messages.Notes(_overlaps ? ["A vertex has one community in this format, so one that several searches found has the first."] : []);
        (AttributeSchema schema, Dictionary<string, Dictionary<string, object>> values) = await ReadAttributesAsync(graph, cancellation);
        JsonElement info = graph.Info;
        GraphShape shape =
            new(info.GetProperty("vertices").GetInt32(), info.GetProperty("edges").GetInt64(), info.GetProperty("weighted").GetBoolean(), true, schema);
        GraphWriter writer = GraphFormats.Named(output.Format).CreateWriter(shape, output.Buffer);
        writer.Begin();
        await Download.ReadGraphAsync(graph, "json", new Relay(writer, _communities, values, output), cancellation);
        writer.Finish();
    }

    private static async Task<(AttributeSchema, Dictionary<string, Dictionary<string, object>>)> ReadAttributesAsync(
        OpenGraph graph, CancellationToken cancellation)
    {
        AttributeColumn[] columns = graph.Info.GetProperty("attributes").Deserialize<AttributeColumn[]>(CoterieJson.Options)!;
        (AttributeSchema schema, Dictionary<string, Dictionary<string, object>> all) = (new(columns), []);
        if (columns.Length == 0)
        {
            return (schema, all);
        }

        using HttpRequestMessage request = new(HttpMethod.Get, $"graphs/{graph.Name}/attributes?format=jsonl&version={graph.Version}");
        await foreach (ReadOnlyMemory<byte> line in graph.Api.ReadLinesAsync(request, cancellation))
        {
            JsonElement vertex = JsonElement.Parse(line.Span);
            schema.Observe(
                all[vertex.GetProperty("vertex").ToString()] = vertex.GetProperty("values").EnumerateObject().ToDictionary(field => field.Name, ValueOf));
        }

        return (schema, all);

        static object ValueOf(JsonProperty field) => field.Value.ValueKind switch
        {
            JsonValueKind.Number => field.Value.GetDouble(),
            JsonValueKind.Array => field.Value.Deserialize<string[]>()!,
            _ => field.Value.ToString(),
        };
    }

    /// <summary>A reader of nodes and links gives each vertex once, and all before any edge, which is the order that a writer needs.</summary>
    private sealed class Relay(
        GraphWriter writer, Dictionary<string, int> communities, Dictionary<string, Dictionary<string, object>> values, Destination output) : IGraphSink
    {
        private readonly List<string> _names = [];

        public int AddVertex(ReadOnlySpan<byte> name) => Add(Encoding.UTF8.GetString(name));

        public int AddVertex(long name) => Add($"{name}");

        public void AddEdge(int source, int target, double weight)
        {
            writer.WriteEdge(_names[source], _names[target], weight);
            output.FlushIfDue();
        }

        private int Add(string name)
        {
            writer.WriteVertex(name, communities.GetValueOrDefault(name, -1), values.GetValueOrDefault(name));
            output.FlushIfDue();
            _names.Add(name);
            return _names.Count - 1;
        }
    }
}
