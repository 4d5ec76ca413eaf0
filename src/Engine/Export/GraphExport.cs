using System.Collections.ObjectModel;
using Coterie.Engine.Budget;
using Coterie.Engine.Names;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Registry;

namespace Coterie.Engine.Export;

/// <summary>Streams a graph as a file. It reserves its memory, and reads the first of everything, before it sends a byte.</summary>
/// <param name="communities">The community of each vertex in name order, or −1, if the file is to have them.</param>
/// <param name="names">The names of the communities that have one, by id.</param>
internal sealed class GraphExport(
    Graph graph,
    IExportTarget target,
    Reservation memory,
    CancellationToken cancellation,
    int[]? communities = null,
    Dictionary<int, string>? names = null)
{
    private const string CommunityName = "community_name";

    public async Task WriteAsync(string format, string? firstNote = null, bool verbatim = false)
    {
        GraphInfo info = graph.Info;
        AttributeColumn[] columns = GraphFormats.Named(format).HoldsAttributes ? ListColumns() : [];
        AttributeSchema schema = new(columns);
        if (columns.Length > 0)
        {
            await foreach (VertexAttributes vertex in ReadAttributes())
            {
                schema.Observe(vertex.Values);
            }
        }

        LongAnswer answer = new(target, cancellation);
        NamePlaces places = new(memory);
        GraphShape shape = new(info.Vertices, info.Edges, info.Weighted, communities is not null, schema)
        {
            PlaceOf = places.Find,
            Verbatim = verbatim,
        };
        GraphWriter writer = GraphFormats.Named(format).CreateWriter(shape, answer.Output);
        await memory.GrowAsync(writer.WorkingMemory);
        if (writer is NumberingWriter)
        {
            await NumberAsync(places);
        }

        await using Prefetched<Edge> reading = new(graph.ReadEdgesAsync(cancellation), cancellation);
        IAsyncEnumerable<Edge> edges = await reading.StartAsync();
        Describe(format, writer, firstNote, leavesOutAttributes: columns.Length == 0 && info.Attributes.Count > 0);
        writer.Begin();
        if (writer.ListsVertices)
        {
            int place = 0;
            await foreach (VertexAttributes vertex in columns.Length > 0 ? ReadAttributes() : ReadNames())
            {
                writer.WriteVertex(vertex.Vertex, communities?[place++] ?? -1, vertex.Values);
                await answer.SendIfFullAsync();
            }
        }

        await foreach (Edge edge in edges)
        {
            writer.WriteEdge(edge.Source, edge.Target, edge.Weight);
            await answer.SendIfFullAsync();
        }

        writer.Finish();
        await answer.SendAsync();
    }

    private AttributeColumn[] ListColumns() =>
    [
        .. names?.Count > 0 ? new AttributeColumn[] { new(CommunityName, ColumnType.Discrete) } : [],
        .. from attribute in graph.Info.Attributes
           where attribute.Name != CommunityName || names?.Count is null or 0
           select new AttributeColumn(attribute.Name, Enum.Parse<ColumnType>(attribute.Type.ToString())),
    ];

    private async Task NumberAsync(NamePlaces places)
    {
        await foreach (string name in graph.ReadVerticesAsync("", cancellation))
        {
            await places.AddAsync(name);
        }

        await places.SealAsync();
    }

    private void Describe(string format, GraphWriter writer, string? firstNote, bool leavesOutAttributes)
    {
        string?[] notes =
        [
            firstNote,
            writer.LossWith(graph.Info.Degrees.Isolated),
            leavesOutAttributes ? "This format leaves out the vertex attributes, which graphml keeps." : writer.Renaming,
        ];
        target.Describe(GraphFormats.Named(format).MediaType, $"{graph.Info.Name}.{format}", [.. notes.OfType<string>()]);
    }

    private IAsyncEnumerable<VertexAttributes> ReadNames() =>
        graph.ReadVerticesAsync("", cancellation).Select(name => new VertexAttributes(name, ReadOnlyDictionary<string, object>.Empty));

    private IAsyncEnumerable<VertexAttributes> ReadAttributes() => graph.ReadAttributesAsync(cancellation).Select(
        (vertex, place) => names?.GetValueOrDefault(communities![place]) is { } name
            ? vertex with { Values = new Dictionary<string, object>(vertex.Values) { [CommunityName] = name } }
            : vertex);
}
