using Coterie.Algorithms;
using Coterie.Contracts.Storage;
using Coterie.Engine.Names;

namespace Coterie.Engine.Graphs;

/// <summary>Reads the vertices, edges and attributes of any leased version, a page at a time. The first page starts at 0.</summary>
/// <param name="scope">Limits the reading to the subgraph that a job has worked on.</param>
public sealed class ContentReader(GraphOpener opener, EngineSettings settings, StoredBundle? scope = null)
{
    private const int VerticesPerPage = 1024;
    private const int AttributeBytesPerPage = 1 << 20;

    public async Task<Page<string>> ReadVerticesAsync(GraphLease lease, string prefix, long start)
    {
        NameIndex names = (await opener.OpenInNameOrderAsync(lease.Content, scope)).OpenNames();
        return await names.ReadPageAsync(prefix, int.CreateSaturating(Math.Max(0, start)), names.PerPage(settings.NamesPerPage));
    }

    public async Task<Page<VertexAttributes>> ReadAttributesAsync(GraphLease lease, long start)
    {
        AttributeReader attributes = await opener.OpenAttributesAsync(lease.Content, scope);
        NameIndex index = attributes.Graph.OpenNames();
        int first = (int)Math.Clamp(start, 0, attributes.VertexCount);
        int end = (int)Math.Min(attributes.VertexCount, (long)first + attributes.PerPage(index.PerPage(settings.NamesPerPage)));
        await attributes.LoadAsync(first, end);
        List<Dictionary<string, object>> values = [];
        for (int vertex = first, bytes = 0; vertex < end && bytes < AttributeBytesPerPage; vertex++)
        {
            values.Add(attributes[vertex].ToDictionary(value => attributes.Columns[value.Attribute].Name, value => value.Value));
            bytes += attributes.RowOf(attributes.Graph.NumberOf(vertex)).Length;
        }

        string[] names = await index.GetAsync([.. Enumerable.Range(first, values.Count)]);
        int next = first + names.Length;
        VertexAttributes[] items = [.. names.Zip(values, (name, own) => new VertexAttributes(name, own))];
        return new(items, next < attributes.VertexCount ? next : null);
    }

    /// <summary>A page starts at a vertex, in the upper half of the number, and at a position in its row.</summary>
    public async Task<Page<Edge>> ReadEdgesAsync(GraphLease lease, long start)
    {
        OrderedGraph ordered = await opener.OpenInNameOrderAsync(lease.Content, scope);
        IGraphView graph = ordered.Open();
        NameIndex names = ordered.OpenNames();
        int vertex = (int)Math.Clamp(start >> 32, 0, graph.VertexCount);
        int position = Math.Max(0, (int)start);
        int end = (int)Math.Min(graph.VertexCount, (long)vertex + VerticesPerPage);
        await graph.LoadRowsAsync([.. Enumerable.Range(vertex, end - vertex)]);
        int edgesPerPage = names.PerPage(settings.NamesPerPage);
        List<(int Source, int Target, double Weight)> edges = [];
        while (vertex < end && edges.Count < edgesPerPage)
        {
            ReadOnlySpan<int> row = graph.Neighbours(vertex);
            for (; position < row.Length && edges.Count < edgesPerPage; position++)
            {
                if (row[position] > vertex)
                {
                    edges.Add((vertex, row[position], graph.Weighted ? graph.Weights(vertex)[position] : 1));
                }
            }

            if (position >= row.Length)
            {
                vertex++;
                position = 0;
            }
        }

        // A hub is an end of many edges, which share its name.
        Dictionary<int, int> places = [];
        foreach ((int source, int target, _) in edges)
        {
            places.TryAdd(source, places.Count);
            places.TryAdd(target, places.Count);
        }

        string[] named = await names.GetAsync([.. places.Keys]);
        return new(
            [.. edges.Select(edge => new Edge(named[places[edge.Source]], named[places[edge.Target]], edge.Weight))],
            vertex < graph.VertexCount ? ((long)vertex << 32) + position : null);
    }
}
