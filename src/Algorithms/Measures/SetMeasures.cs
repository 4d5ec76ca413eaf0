using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Measures;

/// <param name="Density">Inner edges over pairs of members. Null for fewer than two.</param>
/// <param name="Conductance">The weight of the cut over the smaller side's volume. Null when that is 0.</param>
public readonly record struct SetFigures(long InternalEdges, long BoundaryEdges, double? Density, double? Conductance)
{
    /// <param name="ends">The sum of the members' degrees.</param>
    internal static SetFigures Of(IGraphView graph, int size, long ends, long boundary, double volume, double cut)
    {
        // Counts say whether a side is empty, since a difference of rounded sums may miss 0; and no side is smaller than the cut.
        bool bothSidesHaveEdges = ends > 0 && ends < 2 * graph.EdgeCount;
        double smallerSide = Math.Max(cut, Math.Min(volume, graph.Volume - volume));
        double conductance = boundary == 0 ? 0 : cut / smallerSide;
        double? density = size < 2 ? null : (ends - boundary) / ((double)size * (size - 1));
        return new((ends - boundary) / 2, boundary, density, bothSidesHaveEdges ? conductance : null);
    }
}

/// <summary>
/// Measures how well a set of vertices stands apart from the graph. A member costs its row or a probe for each other member,
/// whichever is less, and the sum of its weights if there are any.
/// </summary>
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
            Span<int> inside = SortedRow.FindSlots(row, _members, _members.Count, ref _found);
            ends += row.Length;
            boundary += row.Length - inside.Length;
            if (graph.Weighted)
            {
                AddWeights(row, graph.Weights(member), inside, ref volume, ref cut);
            }
        }

        if (!graph.Weighted)
        {
            volume = ends;
            cut = boundary;
        }

        return SetFigures.Of(graph, members.Length, ends, boundary, volume, cut);
    }

    /// <summary>Adds a member's weights one by one in the order of its row, since any other order would round differently.</summary>
    /// <param name="inside">The slots of its neighbours in the set. They are overwritten.</param>
    private void AddWeights(ReadOnlySpan<int> row, ReadOnlySpan<double> weights, Span<int> inside, ref double volume, ref double cut)
    {
        foreach (ref int neighbour in inside)
        {
            neighbour = _members[neighbour];
        }

        // A scan finds them in the order of the row, and a probe in that of the members.
        if (SortedRow.IsCheaperToProbe(row, _members.Count))
        {
            inside.Sort();
        }

        double volumeSoFar = volume;
        double cutSoFar = cut;
        int passed = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            volumeSoFar += weights[i];
            if (passed < inside.Length && inside[passed] == row[i])
            {
                passed++;
            }
            else
            {
                cutSoFar += weights[i];
            }
        }

        volume = volumeSoFar;
        cut = cutSoFar;
    }
}
