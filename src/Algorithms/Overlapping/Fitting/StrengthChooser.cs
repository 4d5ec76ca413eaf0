using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// BigCLAM's step for one vertex: projected ascent with backtracking, along the gradient scaled by the curvature.
/// A strength leaves 0 only for more than one edge, and a gain of ½ ln K. So a stray edge makes no entry, and F stays sparse.
/// </summary>
/// <param name="damping">The share of the way that the vertex goes. Its likelihood is concave, so any share gains.</param>
internal sealed class StrengthChooser(int communities, EdgeProbability probability, double damping) : IRowChooser
{
    private const int Ascents = 2;
    private const int Halvings = 8;
    private const int EntriesTried = 3;
    private const double WorthAStep = 1e-4;

    private readonly RowLikelihood _likelihood = new(communities, probability);
    private readonly double _price = Math.Max(1, Math.Log(communities)) / 2;
    private readonly double[] _strengths = new double[2 * RowLikelihood.MostSlots];
    private readonly double[] _trial = new double[2 * RowLikelihood.MostSlots];
    private readonly double[] _direction = new double[2 * RowLikelihood.MostSlots];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(MutableAffiliations model, int vertex, ReadOnlySpan<int> neighbours, List<Affiliation> row)
    {
        ReadOnlySpan<Affiliation> old = model[vertex];
        _likelihood.Load(model, vertex, neighbours, _strengths);
        double likelihood = JoinPromising(model, _likelihood.Evaluate(_strengths), isAlone: old.IsEmpty);
        for (int step = 0; step < Ascents; step++)
        {
            if (!TryAscend(ref likelihood))
            {
                break;
            }
        }

        for (int slot = 0; slot < _likelihood.Slots; slot++)
        {
            double from = slot < old.Length ? old[slot].Strength : 0;
            Affiliation entry = Affiliation.Of(_likelihood.CommunityAt(slot), from + (damping * (_strengths[slot] - from)));
            if (entry.Strength > 0)
            {
                row.Add(entry);
            }
        }
    }

    /// <summary>Tries the outside communities that would account for the most edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double JoinPromising(MutableAffiliations model, double likelihood, bool isAlone)
    {
        Span<RowLikelihood.OutsideCommunity> outside = _likelihood.Outside;
        double fewest = isAlone ? 0.5 : 1.2;
        bool isStale = false;
        if (!_likelihood.HasRoom || !Guess(model, fewest))
        {
            return likelihood;
        }

        for (int tried = 0; tried < EntriesTried && _likelihood.HasRoom; tried++)
        {
            int best = _likelihood.MostPromising();
            if (outside[best].Promise < fewest)
            {
                break;
            }

            _strengths[_likelihood.Open(model, best)] = outside[best].Guess;
            outside[best].Promise = 0;
            double with = _likelihood.Evaluate(_strengths);
            isStale = with - likelihood <= (isAlone && tried == 0 ? 0 : _price);
            if (isStale)
            {
                _likelihood.CloseLast();
            }
            else
            {
                likelihood = with;
            }
        }

        return isStale ? _likelihood.Evaluate(_strengths) : likelihood;
    }

    /// <summary>
    /// For each outside community, the edges that it would account for, and the strength at which it expects as many.
    /// Each of the two follows from the other, so they are refined in turns. False if no community accounts for enough.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Guess(MutableAffiliations model, double fewest)
    {
        Span<RowLikelihood.OutsideCommunity> outside = _likelihood.Outside;
        ReadOnlySpan<double> slopes = _likelihood.Slopes;
        for (int pass = 0; ; pass++)
        {
            bool any = false;
            foreach (ref RowLikelihood.OutsideCommunity entry in outside)
            {
                double edges = pass == 0 ? entry.Neighbours : entry.Promise;
                entry.Guess = edges < fewest ? 0 : edges / Math.Max(edges, model.Totals[entry.Community] - entry.Strength);
                entry.Promise = pass == 2 ? edges : 0;
                any |= edges >= fewest;
            }

            if (!any || pass == 2)
            {
                return any;
            }

            foreach (RowLikelihood.NeighbourStrength neighbour in _likelihood.NeighbourStrengths)
            {
                ref RowLikelihood.OutsideCommunity entry = ref outside[neighbour.OutsideCommunity];
                double pull = entry.Guess * neighbour.Strength * slopes[neighbour.Neighbour];
                entry.Promise += pull / (1 + pull);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAscend(ref double likelihood)
    {
        int slots = _likelihood.Slots;
        double expected = 0;
        for (int slot = 0; slot < slots; slot++)
        {
            (double gradient, double curvature) = _likelihood.Derivatives(slot);
            double target = Math.Clamp(_strengths[slot] + (gradient / (curvature + 1e-9)), 0, Affiliation.Strongest);
            _direction[slot] = target - _strengths[slot];
            expected += gradient * _direction[slot];
        }

        double length = 1;
        for (int halving = 0; halving < Halvings && length * expected > WorthAStep; halving++, length /= 2)
        {
            for (int slot = 0; slot < slots; slot++)
            {
                _trial[slot] = _strengths[slot] + (length * _direction[slot]);
            }

            double reached = _likelihood.Evaluate(_trial);
            if (reached >= likelihood + (0.05 * length * expected))
            {
                _trial.AsSpan(0, slots).CopyTo(_strengths);
                likelihood = reached;
                return true;
            }
        }

        return false;
    }
}
