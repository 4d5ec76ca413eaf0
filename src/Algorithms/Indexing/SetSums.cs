using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Measures;

namespace Coterie.Algorithms.Indexing;

/// <summary>The sums over a set's edges. An edge inside counts from both ends. An index stores this, so its layout must stay.</summary>
/// <param name="Volume">In stored weights, as is <paramref name="Inner"/>.</param>
/// <param name="CountedVolume">In weights as a <see cref="Weighting"/> counts them, as is <paramref name="CountedInner"/>.</param>
internal readonly record struct SetSums(
    long Arcs, long InnerArcs, double Volume, double Inner, double CountedVolume, double CountedInner)
{
    /// <summary>The share of the counted weight that stays inside.</summary>
    public double Cohesion => CountedVolume > 0 ? CountedInner / CountedVolume : 0;

    /// <summary>The figures with one more member, whose row is loaded.</summary>
    /// <param name="contains">Says who is a member so far.</param>
    public SetSums With(IGraphView graph, int vertex, Weighting weighting, Func<int, bool> contains)
    {
        ReadOnlySpan<int> neighbours = graph.Neighbours(vertex);
        ReadOnlySpan<double> weights = graph.Weights(vertex);
        SetSums sums = this;
        for (int i = 0; i < neighbours.Length; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            sums = sums.With(weight, weighting.Count(weight), contains(neighbours[i]));
        }

        return sums;
    }

    /// <summary>The figures with one more edge of a new member.</summary>
    /// <param name="leadsInside">Whether its other end is a member already, and so has counted it as leaving.</param>
    public SetSums With(double weight, double counted, bool leadsInside)
    {
        int ends = leadsInside ? 2 : 0;
        return new(
            Arcs + 1, InnerArcs + ends, Volume + weight, Inner + (ends * weight), CountedVolume + counted, CountedInner + (ends * counted));
    }

    public SetFigures ToSetFigures(IGraphView graph, int size) =>
        SetFigures.Of(graph, size, Arcs, Arcs - InnerArcs, Volume, Math.Max(0, Volume - Inner));
}
