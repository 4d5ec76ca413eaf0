using System.Runtime.CompilerServices;

namespace Coterie.Algorithms.Describing.Centralities;

/// <summary>
/// A community's weighted adjacency matrix, for methods that multiply by it many times. Its rows are taken in order of length,
/// so that the processor foresees where each ends, and works on several at once.
/// </summary>
internal sealed class AdjacencyMatrix
{
    // The end of a longer row is rare enough not to matter.
    private const int LongRow = 63;

    private readonly CommunitySubgraph _graph;
    private readonly int[] _byLength;

    public AdjacencyMatrix(CommunitySubgraph graph)
    {
        _graph = graph;
        _byLength = new int[graph.Count];
        Span<int> places = stackalloc int[LongRow + 2];
        for (int member = 0; member < graph.Count; member++)
        {
            places[LengthOf(member) + 1]++;
        }

        for (int length = 1; length <= LongRow; length++)
        {
            places[length] += places[length - 1];
        }

        for (int member = 0; member < graph.Count; member++)
        {
            _byLength[places[LengthOf(member)]++] = member;
        }

        int LengthOf(int member) => Math.Min(graph.Neighbours(member).Length, LongRow);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        _graph.Cancellation.ThrowIfCancellationRequested();
        ReadOnlySpan<int> starts = _graph.Starts;
        ReadOnlySpan<int> targets = _graph.Targets;
        ReadOnlySpan<double> weights = _graph.Weights;
        foreach (int member in _byLength)
        {
            int start = starts[member];
            ReadOnlySpan<int> row = targets[start..starts[member + 1]];
            product[member] = weights.IsEmpty ? Sum(vector, row) : WeightedSum(vector, row, weights.Slice(start, row.Length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<double> vector, ReadOnlySpan<int> row)
    {
        double sum = 0;
        foreach (int neighbour in row)
        {
            sum += vector[neighbour];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double WeightedSum(ReadOnlySpan<double> vector, ReadOnlySpan<int> row, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int i = 0; i < row.Length; i++)
        {
            sum += weights[i] * vector[row[i]];
        }

        return sum;
    }
}
