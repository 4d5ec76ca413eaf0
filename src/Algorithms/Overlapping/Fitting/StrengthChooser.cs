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

    private readonly RowLikelihood _around = new(communities, probability);
    private readonly double _price = Math.Max(1, Math.Log(communities)) / 2;
    private readonly double[] _strengths = new double[2 * RowLikelihood.MostSlots];
    private readonly double[] _trial = new double[2 * RowLikelihood.MostSlots];
    private readonly double[] _direction = new double[2 * RowLikelihood.MostSlots];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(MutableAffiliations model, int vertex, ReadOnlySpan<int> neighbours, List<Affiliation> row)
    {
        ReadOnlySpan<Affiliation> old = model[vertex];
        _around.Load(model, vertex, neighbours, _strengths);
        double likelihood = Enter(model, _around.Evaluate(_strengths), isAlone: old.IsEmpty);
        for (int step = 0; step < Ascents && TryAscend(ref likelihood); step++)
        {
        }

        for (int slot = 0; slot < _around.Slots; slot++)
        {
            double from = slot < old.Length ? old[slot].Strength : 0;
            if (Affiliation.Of(_around.CommunityAt(slot), from + (damping * (_strengths[slot] - from))) is { Strength: > 0 } entry)
            {
                row.Add(entry);
            }
        }
    }

    /// <summary>Tries the outside communities that would account for the most edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Enter(MutableAffiliations model, double likelihood, bool isAlone)
    {
        Span<RowLikelihood.OutsideCommunity> outside = _around.Outside;
        (double fewest, bool isStale) = (isAlone ? 0.5 : 1.2, false);
        if (!_around.HasRoom || !Guess(model, fewest))
        {
            return likelihood;
        }

        for (int tried = 0; tried < EntriesTried && _around.HasRoom; tried++)
        {
            int best = _around.MostPromising();
            if (outside[best].Promise < fewest)
            {
                break;
            }

            _strengths[_around.Open(model, best)] = outside[best].Guess;
            outside[best].Promise = 0;
            double with = _around.Evaluate(_strengths);
            isStale = with - likelihood <= (isAlone && tried == 0 ? 0 : _price);
            if (isStale)
            {
                _around.CloseLast();
            }
            else
            {
                likelihood = with;
            }
        }

        return isStale ? _around.Evaluate(_strengths) : likelihood;
    }

    /// <summary>For each outside community, the edges that it would account for, and the strength at which it expects as many. Each gives the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Guess(MutableAffiliations model, double fewest)
    {
        Span<RowLikelihood.OutsideCommunity> outside = _around.Outside;
        ReadOnlySpan<double> slopes = _around.Slopes;
        for (int pass = 0; ; pass++)
        {
            bool any = false;
            foreach (ref RowLikelihood.OutsideCommunity outsideCommunity in outside)
            {
                double edges = pass == 0 ? outsideCommunity.Neighbours : outsideCommunity.Promise;
                outsideCommunity.Guess = edges < fewest ? 0 : edges / Math.Max(edges, model.Totals[outsideCommunity.Community] - outsideCommunity.Strength);
                outsideCommunity.Promise = pass == 2 ? edges : 0;
                any |= edges >= fewest;
            }

            if (!any || pass == 2)
            {
                return any;
            }

            foreach (RowLikelihood.NeighbourStrength tie in _around.NeighbourStrengths)
            {
                ref RowLikelihood.OutsideCommunity outsideCommunity = ref outside[tie.OutsideCommunity];
                double pull = outsideCommunity.Guess * tie.Strength * slopes[tie.Neighbour];
                outsideCommunity.Promise += pull / (1 + pull);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAscend(ref double likelihood)
    {
        (int slots, double expected) = (_around.Slots, 0);
        for (int slot = 0; slot < slots; slot++)
        {
            (double gradient, double curvature) = _around.Derivatives(slot);
            _direction[slot] = Math.Clamp(_strengths[slot] + (gradient / (curvature + 1e-9)), 0, Affiliation.Strongest) - _strengths[slot];
            expected += gradient * _direction[slot];
        }

        double length = 1;
        for (int halving = 0; halving < Halvings && length * expected > WorthAStep; halving++, length /= 2)
        {
            for (int slot = 0; slot < slots; slot++)
            {
                _trial[slot] = _strengths[slot] + (length * _direction[slot]);
            }

            if (_around.Evaluate(_trial) is var reached && reached >= likelihood + (0.05 * length * expected))
            {
                _trial.AsSpan(0, slots).CopyTo(_strengths);
                likelihood = reached;
                return true;
            }
        }

        return false;
    }
}
