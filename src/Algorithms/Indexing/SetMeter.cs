using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;

namespace Coterie.Algorithms.Indexing;

/// <summary>Measures groups, at the cost of the rows of the vertices that it is given.</summary>
internal sealed class SetMeter
{
    private readonly VertexIndex _added = new();

    /// <param name="members">In rising order.</param>
    public ValueTask<MeasuredSet> MeasureAsync(IGraphView graph, int[] members, Weighting weighting) =>
        ExtendAsync(graph, new([], default), members, weighting);

    /// <param name="more">Vertices outside the group, in rising order.</param>
    public async ValueTask<MeasuredSet> ExtendAsync(IGraphView graph, MeasuredSet group, int[] more, Weighting weighting)
    {
        await graph.LoadRowsAsync(more);
        _added.Clear();
        Func<int, bool> contains = group.Size == 0 ? IsAdded : vertex => IsAdded(vertex) || group.Contains(vertex);
        SetSums figures = group.Figures;
        foreach (int vertex in more)
        {
            figures = figures.With(graph, vertex, weighting, contains);
            _added.GetOrAdd(vertex);
        }

        return group with { Listed = group.Listed.Length == 0 ? more : [.. group.Listed.Concat(more).Order()], Figures = figures };
    }

    private bool IsAdded(int vertex) => _added.Find(vertex) >= 0;
}
