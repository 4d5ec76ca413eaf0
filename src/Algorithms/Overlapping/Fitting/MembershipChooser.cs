using System.Runtime.CompilerServices;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// The affiliation model's step for one vertex: the best join, leave or switch, a few times over.
/// Being in a community of s members has the prior odds s to n − s, so that a stray edge into a sparse community does not make a member.
/// </summary>
/// <param name="strengths">That of every member, for each community.</param>
/// <param name="moves">Whether a vertex may move in this round.</param>
internal sealed class MembershipChooser(double[] strengths, EdgeProbability probability, Func<int, bool> moves) : IRowChooser
{
    private const int MostMoves = 3;
    private const int JoinsTried = 3;

    private readonly RowLikelihood _around = new(strengths.Length, probability);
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

        _around.Load(model, vertex, neighbours, _own);
        OpenPromising(model);
        for (int slot = 0; slot < _around.Slots; slot++)
        {
            _prices[slot] = Price(model, model.Sizes[_around.CommunityAt(slot)] - (_own[slot] > 0 ? 1 : 0));
        }

        for (int move = 0; move < MostMoves && TryMove(); move++)
        {
        }

        for (int slot = 0; slot < _around.Slots; slot++)
        {
            if (_own[slot] > 0)
            {
                row.Add(new(_around.CommunityAt(slot), (float)_own[slot]));
            }
        }
    }

    private static double Price(MutableAffiliations model, int others) => Math.Log((model.Vertices - others) / (others + 1.0));

    /// <summary>Gives slots to the outside communities that would gain most if the vertex had no other, which is the most that they can gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OpenPromising(MutableAffiliations model)
    {
        Span<RowLikelihood.OutsideCommunity> outside = _around.Outside;
        double none = probability.LogOdds(0);
        foreach (ref RowLikelihood.OutsideCommunity outsideCommunity in outside)
        {
            (double rate, int size) = (strengths[outsideCommunity.Community] * strengths[outsideCommunity.Community], model.Sizes[outsideCommunity.Community]);
            outsideCommunity.Promise = (outsideCommunity.Neighbours * (probability.LogOdds(rate) - none)) - (rate * size) - Price(model, size);
        }

        for (int tried = 0; tried < JoinsTried && _around.HasRoom && !outside.IsEmpty; tried++)
        {
            int best = _around.MostPromising();
            if (outside[best].Promise <= 0)
            {
                break;
            }

            (_own[_around.Open(model, best)], outside[best].Promise) = (0, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMove()
    {
        (double best, int first, int second) = (Evaluate() + 1e-6, -1, -1);
        for (int one = 0; one < _around.Slots; one++)
        {
            // One alone is a join or a leave, and a join with a leave is a switch.
            for (int other = -1; other < (_own[one] > 0 ? 0 : _around.Slots); other++)
            {
                if (other < 0 || _own[other] > 0)
                {
                    Flip(one, other);
                    double reached = Evaluate();
                    Flip(one, other);
                    (best, first, second) = reached > best ? (reached, one, other) : (best, first, second);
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
                _own[slot] = _own[slot] > 0 ? 0 : strengths[_around.CommunityAt(slot)];
            }
        }
    }

    private double Evaluate()
    {
        double value = _around.Evaluate(_own);
        for (int slot = 0; slot < _around.Slots; slot++)
        {
            value -= _own[slot] > 0 ? _prices[slot] : 0;
        }

        return value;
    }
}
