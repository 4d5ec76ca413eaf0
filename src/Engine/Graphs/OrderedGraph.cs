using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms;
using Coterie.Algorithms.Collections;
using Coterie.Engine.Names;

namespace Coterie.Engine.Graphs;

/// <summary>
/// A version with its vertices numbered from 0 in name order, just as if it had been imported. Jobs and exports see it
/// so.
/// </summary>
/// <param name="order">Null where the permanent numbers are in that order already.</param>
/// <param name="scope">With one, this is the subgraph that it induces, as if only that had been imported.</param>
internal sealed class OrderedGraph(StoredGraph graph, VertexOrder? order, Scope? scope = null)
{
    public int VertexCount => scope?.Count ?? graph.VertexCount;

    /// <summary>That of the whole version.</summary>
    public VertexOrder? Order => order;

    /// <summary>The version itself, if this has the same vertices under the same numbers.</summary>
    public StoredGraph? Unchanged => order is null && scope is null ? graph : null;

    /// <summary>The vertex's permanent number.</summary>
    public int NumberOf(int vertex)
    {
        int place = scope?.Vertices.Members[vertex] ?? vertex;
        return order?.Numbers[place] ?? place;
    }

    /// <summary>The vertex that has this permanent number, or −1 if it is outside the scope.</summary>
    public int VertexWith(int number)
    {
        int place = order?.Places[number] ?? number;
        if (scope is null)
        {
            return place;
        }

        return scope.Vertices.Contains(place) ? scope.Vertices.CountBefore(place) : -1;
    }

    public OrderedGraph Within(Scope part) => new(graph, order, part);

    /// <summary>A view for one user.</summary>
    public IGraphView Open() => scope is null ? InOrder(graph.Reopen()) : OpenPart(graph.Reopen());

    /// <summary>A view of the scope that reads through the caller's own view of the version, and is released with that.</summary>
    public InducedView OpenPart(StoredGraph rows) => new(InOrder(rows), scope!);

    /// <summary>The names, for one user.</summary>
    public NameIndex OpenNames()
    {
        VertexNames names = graph.Reopen().Names;
        if (scope is not null)
        {
            int[] blockStarts = Array.ConvertAll(order?.BlockStarts ?? names.Base.Names.Column.Firsts, scope.Vertices.CountBefore);
            return OrderedNames.Index(names, VertexCount, NumberOf, blockStarts);
        }

        return order is null ? names.OfBase : OrderedNames.Index(names, VertexCount, NumberOf, order.BlockStarts);
    }

    /// <summary>The most neighbours that so many vertices can have together, if only some of each are counted.</summary>
    public long MostArcsOf(int vertices, int eachAtMost)
    {
        long arcs = 0;
        foreach ((int degree, int count) in graph.DegreeCounts.Reverse())
        {
            int taken = Math.Min(count, vertices);
            arcs += (long)taken * Math.Min(degree, eachAtMost);
            vertices -= taken;
        }

        return arcs;
    }

    /// <summary>Cuts the vertices into ranges with about as many edges each. Returns their starts, and the end of the last.</summary>
    public int[] ShareOut(int parts)
    {
        if (scope is not null)
        {
            return scope.ShareOut(parts);
        }

        int[] firsts = graph.Base.Rows.Firsts;
        return [.. Enumerable.Range(0, parts).Select(StartOf), VertexCount];

        // Blocks hold about as many edges each. After edits, their bounds are only a guide.
        int StartOf(int part)
        {
            int storedRows = graph.Base.Rows.Rows;
            if (graph.Base.Numbering is not null || storedRows < VertexCount / 2)
            {
                return (int)((long)VertexCount * part / parts);
            }

            int block = (int)((long)firsts.Length * part / parts);
            return (int)((long)firsts.ElementAtOrDefault(block) * VertexCount / Math.Max(1, storedRows));
        }
    }

    private IGraphView InOrder(StoredGraph rows) => order is null ? rows : new Renumbered(rows, order);

    private sealed class Renumbered(StoredGraph graph, VertexOrder order) : IGraphView
    {
        private readonly Dictionary<int, (Memory<int> Neighbours, double[] Weights)> _rows = [];
        private readonly Slab<int> _slab = new();

        public int VertexCount => graph.VertexCount;

        public long EdgeCount => graph.EdgeCount;

        public double Volume => graph.Volume;

        public double RootVolume => graph.RootVolume;

        public bool Weighted => graph.Weighted;

        public ValueTask LoadRowsAsync(ReadOnlySpan<int> vertices)
        {
            _rows.EnsureCapacity(vertices.Length);
            return graph.LoadRowsAsync(Translate(vertices, order.Numbers));
        }

        public ValueTask LoadStrengthsAsync(ReadOnlySpan<int> vertices) => graph.LoadStrengthsAsync(Translate(vertices, order.Numbers));

        public ReadOnlySpan<int> Neighbours(int vertex) => RowOf(vertex).Neighbours.Span;

        public ReadOnlySpan<double> Weights(int vertex) => Weighted ? RowOf(vertex).Weights : [];

        public double Strength(int vertex) => graph.Strength(order.Numbers[vertex]);

        private static int[] Translate(ReadOnlySpan<int> vertices, int[] into)
        {
            int[] translated = new int[vertices.Length];
            for (int i = 0; i < translated.Length; i++)
            {
                translated[i] = into[vertices[i]];
            }

            return translated;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private (Memory<int> Neighbours, double[] Weights) RowOf(int vertex)
        {
            ref (Memory<int> Neighbours, double[] Weights) row =
                ref CollectionsMarshal.GetValueRefOrAddDefault(_rows, vertex, out bool isKnown);
            if (isKnown)
            {
                return row;
            }

            ReadOnlySpan<int> numbers = graph.Neighbours(order.Numbers[vertex]);
            row = (_slab.Take(numbers.Length), graph.Weights(order.Numbers[vertex]).ToArray());
            Span<int> neighbours = row.Neighbours.Span;
            int[] places = order.Places;
            int last = -1;
            bool rises = true;
            for (int i = 0; i < neighbours.Length; i++)
            {
                int place = places[numbers[i]];
                neighbours[i] = place;
                rises &= place > last;
                last = place;
            }

            if (!rises && Weighted)
            {
                neighbours.Sort(row.Weights.AsSpan());
            }
            else if (!rises)
            {
                neighbours.Sort();
            }

            return row;
        }
    }
}
