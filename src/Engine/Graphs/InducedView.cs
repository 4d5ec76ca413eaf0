using System.Runtime.InteropServices;
using Coterie.Algorithms;
using Coterie.Algorithms.Collections;

namespace Coterie.Engine.Graphs;

/// <summary>The subgraph that a <see cref="Scope"/> induces, as a graph of its own. It has one user.</summary>
internal sealed class InducedView(IGraphView whole, Scope scope) : IGraphView
{
    private readonly bool _weighted = whole.Weighted;
    private readonly Dictionary<int, InducedRow> _rows = [];
    private readonly Slab<int> _neighbours = new();
    private readonly Slab<double> _weights = new();
    private readonly List<int> _wanted = [];

    // A vertex's weights are nearly always read just after its neighbours.
    private int _lastVertex = -1;
    private InducedRow _lastRow;

    public int VertexCount => scope.Count;

    public long EdgeCount => scope.Edges;

    public double Volume => scope.Volume;

    public double RootVolume => scope.RootVolume;

    public bool Weighted => _weighted;

    public ValueTask LoadRowsAsync(ReadOnlySpan<int> vertices)
    {
        _wanted.Clear();
        foreach (int vertex in vertices)
        {
            _wanted.Add(scope.Vertices.Members[vertex]);
        }

        return whole.LoadRowsAsync(CollectionsMarshal.AsSpan(_wanted));
    }

    /// <summary>A stored strength includes the edges that leave the subgraph, so this one comes from the scope or the row.</summary>
    public ValueTask LoadStrengthsAsync(ReadOnlySpan<int> vertices)
    {
        if (_weighted)
        {
            return scope.Strengths is null ? LoadRowsAsync(vertices) : default;
        }

        foreach (int vertex in vertices)
        {
            Prefetch.Element(scope.Degrees, vertex);
        }

        return default;
    }

    public ReadOnlySpan<int> Neighbours(int vertex) => RowOf(vertex).Neighbours;

    public ReadOnlySpan<double> Weights(int vertex) => _weighted ? RowOf(vertex).Weights : [];

    public double Strength(int vertex) =>
        _weighted ? scope.Strengths?[vertex] ?? RowsWriter.StrengthOf(degree: 0, Weights(vertex)) : scope.Degrees[vertex];

    /// <summary>Forgets the rows that were read, and keeps their memory for the next.</summary>
    public void Release()
    {
        _lastVertex = -1;
        _rows.Clear();
        _neighbours.Rewind();
        _weights.Rewind();
    }

    private ref readonly InducedRow RowOf(int vertex)
    {
        if (vertex != _lastVertex && !_rows.TryGetValue(vertex, out _lastRow))
        {
            _lastRow = scope.HubRows?.Find(vertex) ?? Induce(vertex);
            _rows[vertex] = _lastRow;
        }

        _lastVertex = vertex;
        return ref _lastRow;
    }

    private InducedRow Induce(int vertex)
    {
        int member = scope.Vertices.Members[vertex];
        ReadOnlySpan<int> allNeighbours = whole.Neighbours(member);
        ReadOnlySpan<double> allWeights = whole.Weights(member);
        ArraySegment<int> neighbours = _neighbours.Take(allNeighbours.Length);
        ArraySegment<double> weights = _weights.Take(allWeights.Length);
        int kept = scope.Vertices.Renumber(allNeighbours, allWeights, neighbours, weights);
        InducedRow row = new(neighbours[..kept], _weighted ? weights[..kept] : weights);
        scope.HubRows?.Offer(vertex, row);
        return row;
    }
}

/// <param name="Weights">Empty in a graph without weights.</param>
internal readonly record struct InducedRow(ArraySegment<int> Neighbours, ArraySegment<double> Weights);
