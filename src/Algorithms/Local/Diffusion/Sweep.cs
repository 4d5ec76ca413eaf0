using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.Diffusion;

/// <summary>Finds the prefix of least conductance in a ranking that starts with the seeds.</summary>
internal sealed class Sweep(Vicinity vicinity)
{
    // Sums of real weights differ by rounding where they should be equal.
    private const double Rounding = 1e-9;

    private readonly Marks _inside = new();

    /// <summary>The length of the best prefix, and of the best within the size limit.</summary>
    public (int Best, int BestAllowed) Run(ReadOnlySpan<int> ranking)
    {
        Search search = vicinity.Search;
        _inside.Reset(vicinity.Slots.Count);
        int best = search.Seeds.Length;
        int bestAllowed = search.Seeds.Length;
        long ends = 0;
        double cut = 0;
        double volume = 0;
        double leastConductance = double.PositiveInfinity;
        for (int size = 1; size <= ranking.Length; size++)
        {
            int slot = ranking[size - 1];
            cut += vicinity.Strength(slot) - (2 * WeightInside(slot));
            volume += vicinity.Strength(slot);
            ends += vicinity.Around(slot).Length;
            _inside.Mark(slot);
            double smallerSide = Math.Min(volume, vicinity.TotalVolume - volume);
            bool isCut = ends < 2 * search.Graph.EdgeCount && smallerSide > 0;
            if (size >= search.Seeds.Length && isCut && cut / smallerSide < leastConductance - Rounding)
            {
                leastConductance = cut / smallerSide;
                best = size;
                bestAllowed = size <= search.MaxSize ? size : bestAllowed;
            }
        }

        search.Effort.Spend(ends / 2);
        return (best, bestAllowed);
    }

    private double WeightInside(int slot)
    {
        ReadOnlySpan<int> around = vicinity.Around(slot);
        ReadOnlySpan<double> weights = vicinity.Weights(slot);
        double sum = 0;
        for (int i = 0; i < around.Length; i++)
        {
            if (_inside[around[i]])
            {
                sum += weights.IsEmpty ? 1 : weights[i];
            }
        }

        return sum;
    }
}
