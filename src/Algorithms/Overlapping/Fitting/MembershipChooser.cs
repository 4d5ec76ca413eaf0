using System.Runtime.CompilerServices;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// The affiliation model's step for one vertex: the best join, leave or switch, a few times over. Being in a community
/// of s members has the prior odds s to n − s, so that a stray edge into a sparse community does not make a member.
/// </summary>
/// <param name="strengths">That of every member, for each community.</param>
/// <param name="moves">Whether a vertex may move in this round.</param>
internal sealed class MembershipChooser(double[] strengths, EdgeProbability probability, Func<int, bool> moves) : IRowChooser
{
    private const int MostMoves = 3;
    private const int JoinsTried = 3;

    private readonly RowLikelihood _likelihood = new(strengths.Length, probability);
    private readonly double[] _own = new double[2 * RowLikelihood.MostSlots];
    private readonly double[] _prices = new double[2 * RowLikelihood.MostSlots];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(MutableAffiliations model, int vertex, ReadOnlySpan<int> neighbours, List<Affiliation> row)
    {
        if (!moves(vertex))
        {
            row.AddRange(model[vertex]);
            return;
        }

        _likelihood.Load(model, vertex, neighbours, _own);
        OpenPromising(model);
        for (int slot = 0; slot < _likelihood.Slots; slot++)
        {
            _prices[slot] = Price(model, model.Sizes[_likelihood.CommunityAt(slot)] - (_own[slot] > 0 ? 1 : 0));
        }

        for (int move = 0; move < MostMoves; move++)
        {
            if (!TryMove())
            {
                break;
            }
        }

        for (int slot = 0; slot < _likelihood.Slots; slot++)
        {
            if (_own[slot] > 0)
            {
                row.Add(new(_likelihood.CommunityAt(slot), (float)_own[slot]));
            }
        }
    }

    private static double Price(MutableAffiliations model, int others) => Math.Log((model.Vertices - others) / (others + 1.0));

    /// <summary>
    /// Gives slots to the outside communities that would gain most if the vertex had no other, which is the most that
    /// they can gain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OpenPromising(MutableAffiliations model)
    {
        Span<RowLikelihood.OutsideCommunity> outside = _likelihood.Outside;
        double none = probability.LogOdds(0);
        foreach (ref RowLikelihood.OutsideCommunity entry in outside)
        {
            double rate = strengths[entry.Community] * strengths[entry.Community];
            int size = model.Sizes[entry.Community];
            entry.Promise = (entry.Neighbours * (probability.LogOdds(rate) - none)) - (rate * size) - Price(model, size);
        }

        for (int tried = 0; tried < JoinsTried && _likelihood.HasRoom && !outside.IsEmpty; tried++)
        {
            int best = _likelihood.MostPromising();
            if (outside[best].Promise <= 0)
            {
                break;
            }

            _own[_likelihood.Open(model, best)] = 0;
            outside[best].Promise = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMove()
    {
        double best = Evaluate() + 1e-6;
        int first = -1;
        int second = -1;
        for (int one = 0; one < _likelihood.Slots; one++)
        {
            // With no other slot, the move is a join or a leave. Joining one and leaving the other is a switch.
            for (int other = -1; other < (_own[one] > 0 ? 0 : _likelihood.Slots); other++)
            {
                if (other < 0 || _own[other] > 0)
                {
                    Flip(one, other);
                    double reached = Evaluate();
                    Flip(one, other);
                    if (reached > best)
                    {
                        best = reached;
                        first = one;
                        second = other;
                    }
                }
            }
        }

        Flip(first, second);
        return first >= 0;
    }

    private void Flip(params ReadOnlySpan<int> slots)
    {
        foreach (int slot in slots)
        {
            if (slot >= 0)
            {
                _own[slot] = _own[slot] > 0 ? 0 : strengths[_likelihood.CommunityAt(slot)];
            }
        }
    }

    private double Evaluate()
    {
        double value = _likelihood.Evaluate(_own);
        for (int slot = 0; slot < _likelihood.Slots; slot++)
        {
            value -= _own[slot] > 0 ? _prices[slot] : 0;
        }

        return value;
    }
}
