using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Measures;

/// <param name="Density">Inner edges over pairs of members. Null for fewer than two.</param>
/// <param name="Conductance">The weight of the cut over the smaller side's volume. Null when that is 0.</param>
public readonly record struct SetFigures(long InternalEdges, long BoundaryEdges, double? Density, double? Conductance);

/// <summary>Measures how well a set of vertices stands apart from the graph, at the cost of its rows.</summary>
public sealed class SetMeasures
{
    private readonly VertexIndex _members = new();
    private int[] _found = new int[64];

    public async ValueTask<SetFigures> MeasureAsync(IGraphView graph, int[] members)
    {
        await graph.LoadRowsAsync(members);
        _members.Clear();
        foreach (int member in members)
        {
            _members.GetOrAdd(member);
        }

        long ends = 0;
        long boundary = 0;
        double volume = 0;
        double cut = 0;
        foreach (int member in members)
        {
            ReadOnlySpan<int> row = graph.Neighbours(member);
            ReadOnlySpan<double> weights = graph.Weights(member);
            Scratch.Reserve(ref _found, row.Length);
            ends += row.Length;
            boundary += row.Length - _members.FindBelow(members.Length, row, _found);
            for (int i = 0; i < weights.Length; i++)
            {
                volume = volume + weights[i];
                cut = cut + (_members.Find(row[i]) < 0 ? weights[i] : 0);
            }
        }

        if (!graph.Weighted)
        {
            volume = ends;
            cut = boundary;
        }

        // Counts say whether a side is empty, since a difference of rounded sums may miss 0; and no side is smaller than the cut.
        bool bothSidesHaveEdges = ends > 0 && ends < 2 * graph.EdgeCount;
        double smallerSide = Math.Max(cut, Math.Min(volume, graph.Volume - volume));
        double conductance = boundary == 0 ? 0 : cut / smallerSide;
        double? density = members.Length < 2 ? null : (ends - boundary) / ((double)members.Length * (members.Length - 1));
        return new((ends - boundary) / 2, boundary, density, bothSidesHaveEdges ? conductance : null);
    }
}
