using System.Text;
using Coterie.Cli.Output;
using Coterie.Cli.Terminal;
using Coterie.Formats;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Calls;

/// <summary>Writes the whole graph, in which each vertex's community is the first search that found it, from 0, or −1.</summary>
internal sealed class MarkedGraph : SearchResultWriter
{
    private readonly Dictionary<string, int> _communities = [];
    private int _searches;
    private bool _overlaps;

    public override void Write(SearchOutcome outcome)
    {
        foreach (string member in outcome.Result?.Members ?? [])
        {
            _overlaps |= !_communities.TryAdd(member, _searches);
        }

        _searches++;
    }

    public async Task WriteGraphAsync(Graph graph, Destination output, CancellationToken cancellation)
    {
        Messages.Notes(_overlaps ? ["A vertex has one community in this format, so one that several searches found has the first."] : []);
        GraphInfo info = graph.Info;
        AttributeSchema schema = new([.. info.Attributes.Select(ColumnOf)]);
        Dictionary<string, IReadOnlyDictionary<string, object>> values = [];
        if (info.Attributes.Count > 0)
        {
            await foreach (VertexAttributes vertex in graph.ReadAttributesAsync(cancellation))
            {
                values[vertex.Vertex] = vertex.Values;
                schema.Observe(vertex.Values);
            }
        }

        GraphShape shape = new(info.Vertices, info.Edges, info.Weighted, true, schema);
        GraphWriter writer = GraphFormats.Named(output.Format).CreateWriter(shape, output.Buffer);
        writer.Begin();
        await Download.ReadGraphAsync(graph, "json", new Relay(writer, _communities, values, output), cancellation);
        writer.Finish();
    }

    private static AttributeColumn ColumnOf(AttributeInfo attribute) => new(attribute.Name, (ColumnType)attribute.Type);

    /// <summary>
    /// A reader of nodes and links gives each vertex once, and all before any edge, which is the order that a writer needs.
    /// </summary>
    private sealed class Relay(
        GraphWriter writer,
        Dictionary<string, int> communities,
        Dictionary<string, IReadOnlyDictionary<string, object>> values,
        Destination output) : IGraphSink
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
