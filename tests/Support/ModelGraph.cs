namespace Coterie.Tests.Support;

/// <summary>What edits should do, in the plainest form.</summary>
internal sealed class ModelGraph
{
    public SortedSet<string> Vertices { get; private init; } = new(StringComparer.Ordinal);

    public Dictionary<(string, string), double> Edges { get; private init; } = [];

    public static async Task<ModelGraph> ReadAsync(Graph graph)
    {
        ModelGraph read = new() { Vertices = new(await graph.ReadVerticesAsync().ToArrayAsync(), StringComparer.Ordinal) };
        await foreach (Edge edge in graph.ReadEdgesAsync())
        {
            read.Edges.Add(EndsOf(edge), edge.Weight);
        }

        return read;
    }

    public ModelGraph After(GraphEdit edit)
    {
        HashSet<(string, string)> removed = [.. edit.RemoveEdges.Select(EndsOf)];
        ModelGraph next = new()
        {
            Vertices = new(Vertices.Except(edit.RemoveVertices).Concat(edit.AddVertices), StringComparer.Ordinal),
            Edges = Edges.Where(edge =>
                !removed.Contains(edge.Key) && !edit.RemoveVertices.Intersect([edge.Key.Item1, edge.Key.Item2]).Any())
                .ToDictionary(),
        };
        foreach (Edge edge in edit.AddEdges)
        {
            next.Vertices.UnionWith([edge.Source, edge.Target]);
            next.Edges[EndsOf(edge)] = edge.Weight;
            if (edge.Weight == 0 || edge.Source == edge.Target)
            {
                next.Edges.Remove(EndsOf(edge));
            }
        }

        return next;
    }

    /// <summary>An edge list, in which a self-loop keeps each vertex.</summary>
    public override string ToString() => string.Concat(
        Edges.Select(edge => $"{edge.Key.Item1} {edge.Key.Item2} {edge.Value}\n").Order(StringComparer.Ordinal)
            .Concat(Vertices.Select(name => $"{name} {name} 1\n")));

    private static (string, string) EndsOf(Edge edge) =>
        string.CompareOrdinal(edge.Source, edge.Target) < 0 ? (edge.Source, edge.Target) : (edge.Target, edge.Source);
}
