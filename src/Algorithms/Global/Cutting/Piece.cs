using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Merging;

namespace Coterie.Algorithms.Global.Cutting;

/// <summary>
/// Some of a graph's edges, with their vertices numbered from 0. It follows from the edges alone, and not from what was
/// cut before.
/// </summary>
internal sealed class Piece
{
    private readonly int[] _starts;
    private readonly int[] _neighbours;

    /// <param name="numbers">Scratch space with a zero for each vertex of the graph. It is all zero again afterwards.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Piece(WeightedEdge[] all, int[] edges, int[] numbers)
    {
        int[] ends = GC.AllocateUninitializedArray<int>(2 * edges.Length);
        int count = 0;
        for (int end = 0; end < ends.Length; end++)
        {
            WeightedEdge edge = all[edges[end / 2]];
            ref int number = ref numbers[end % 2 == 0 ? edge.First : edge.Second];
            if (number == 0)
            {
                count++;
                number = count;
            }

            ends[end] = number - 1;
        }

        foreach (int edge in edges)
        {
            numbers[all[edge].First] = 0;
            numbers[all[edge].Second] = 0;
        }

        // Each end is replaced by the vertex at the other end of its edge, which turns the groups into lists of neighbours.
        ItemsByGroup endsByVertex = new(ends, count, 0, ends.Length);
        foreach (ref int end in endsByVertex.All.AsSpan())
        {
            end = ends[end ^ 1];
        }

        Edges = edges;
        Ends = ends;
        _starts = endsByVertex.Starts;
        _neighbours = endsByVertex.All;
    }

    /// <summary>Their places in the graph's list, in rising order.</summary>
    public int[] Edges { get; }

    /// <summary>Two vertices for each edge.</summary>
    public int[] Ends { get; }

    public int Vertices => _starts.Length - 1;

    /// <summary>The connected pieces that these edges form.</summary>
    /// <param name="numbers">Scratch space with a zero for each vertex of the graph. It is all zero again afterwards.</param>
    public static IEnumerable<Piece> Split(WeightedEdge[] all, int[] edges, int[] numbers)
    {
        Piece whole = new(all, edges, numbers);
        (int[] componentOf, int components) = whole.Walk(int.MaxValue, new int[whole.Vertices]);
        if (components == 1)
        {
            return [whole];
        }

        int[] componentOfEdge = [.. Enumerable.Range(0, edges.Length).Select(edge => componentOf[whole.Ends[2 * edge]] - 1)];
        ItemsByGroup parts = new(componentOfEdge, components, 0, edges.Length);
        return Enumerable.Range(0, components)
            .Select(part => new Piece(all, Labels.Compose(parts[part].ToArray(), edges), numbers));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Neighbours(int vertex) => _neighbours.AsSpan(_starts[vertex].._starts[vertex + 1]);

    /// <summary>All vertices, in runs of this length that lie close together where they can.</summary>
    public int[] InClumps(int length)
    {
        int[] order = new int[Vertices];
        Walk(length, order);
        return order;
    }

    /// <summary>
    /// Searches breadth first, starting afresh when a search ends or fills a run. Returns the search, from 1, that
    /// reached each vertex.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] SearchOf, int Searches) Walk(int run, int[] order)
    {
        int[] searchOf = new int[order.Length];
        int searches = 0;
        for (int start = 0, count = 0; count < order.Length; start++)
        {
            if (searchOf[start] != 0)
            {
                continue;
            }

            int next = count;
            int end = Math.Min(order.Length, count - (count % run) + run);
            searches++;
            searchOf[start] = searches;
            order[count++] = start;
            for (; next < count && count < end; next++)
            {
                foreach (int neighbour in Neighbours(order[next]))
                {
                    if (searchOf[neighbour] == 0 && count < end)
                    {
                        searchOf[neighbour] = searches;
                        order[count++] = neighbour;
                    }
                }
            }
        }

        return (searchOf, searches);
    }
}
