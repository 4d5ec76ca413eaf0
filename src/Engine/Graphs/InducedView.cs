using Coterie.Algorithms;

namespace Coterie.Engine.Graphs;

/// <summary>The subgraph that a <see cref="Scope"/> induces, as a graph of its own. It has one user.</summary>
internal sealed class InducedView(IGraphView whole, Scope scope) : IGraphView
{
    private readonly Dictionary<int, InducedRow> _rows = [];

    public int VertexCount => scope.Count;

    public long EdgeCount => scope.Edges;

    public double Volume => scope.Volume;

    public double RootVolume => scope.RootVolume;

    public bool Weighted => whole.Weighted;

    public ValueTask LoadRowsAsync(ReadOnlySpan<int> vertices) =>
        whole.LoadRowsAsync(Array.ConvertAll(vertices.ToArray(), vertex => scope.Vertices.Members[vertex]));

    /// <summary>A stored strength includes the edges that leave the subgraph, so this one comes from the scope or the row.</summary>
    public ValueTask LoadStrengthsAsync(ReadOnlySpan<int> vertices) =>
        Weighted && scope.Strengths is null ? LoadRowsAsync(vertices) : default;

    public ReadOnlySpan<int> Neighbours(int vertex) => RowOf(vertex).Neighbours;

    public ReadOnlySpan<double> Weights(int vertex) => Weighted ? RowOf(vertex).Weights : [];

    public double Strength(int vertex) => Weighted ? scope.Strengths?[vertex] ?? RowOf(vertex).Strength : scope.Degrees[vertex];

    private InducedRow RowOf(int vertex)
    {
        if (!_rows.TryGetValue(vertex, out InducedRow row))
        {
            row = Induce(vertex);
            _rows[vertex] = row;
        }

        return row;
    }

    private InducedRow Induce(int vertex)
    {
        VertexSubset subset = scope.Vertices;
        ReadOnlySpan<int> allNeighbours = whole.Neighbours(subset.Members[vertex]);
        ReadOnlySpan<double> allWeights = whole.Weights(subset.Members[vertex]);
        int[] neighbours = new int[scope.Degrees[vertex]];
        double[] weights = Weighted ? new double[neighbours.Length] : [];
        for (int i = 0, kept = 0; kept < neighbours.Length; i++)
        {
            if (!subset.Contains(allNeighbours[i]))
            {
                continue;
            }

            if (weights.Length > 0)
            {
                weights[kept] = allWeights[i];
            }

            neighbours[kept++] = subset.CountBefore(allNeighbours[i]);
        }

        return new(neighbours, weights, weights.Sum());
    }

    private readonly record struct InducedRow(int[] Neighbours, double[] Weights, double Strength);
}
