using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Local.QuasiCliques;

namespace Coterie.Algorithms.Local;

/// <summary>
/// RANK-NUM-NEIGHS (Conde-Céspedes, Ngonmang and Viennet, "Approximation of the Maximal α-Consensus Local Community
/// detection problem in Complex Networks", 2016).
/// <para>Objective: a large connected set in which every member has more than α(|C| − 1) neighbours. The shell is ranked by
/// neighbours in the shell, and the first vertex that can enter does so, together with some of those neighbours.
/// The source does not say which; see <see cref="GroupPeeling"/>. When nobody can enter, one step is added to the source's:
/// the members are picked afresh from all vertices seen, and growth goes on if that set is larger.</para>
/// <para>Guarantees: every step leaves a connected set that holds the seeds and obeys the rule. It need not be the
/// largest.</para>
/// <para>Cost: the rows of the likely part of the shell once, and for each step a peeling of each candidate's
/// neighbours until one succeeds. Beside hubs, the likely part is the best-linked few for each member, and long rows are probed.</para>
/// </summary>
public sealed class RnnSearch
{
    // In a crowded shell a leader far down the ranking seldom succeeds where the first have failed, and regrouping serves better.
    // So a step ends once it has tried this many leaders and spent this much effort, which is about that of surveying the shell.
    private const int FewestLeaders = 16;
    private const int StepsForLeaders = 1 << 17;

    private readonly QuasiCliqueGrowth _growth = new();
    private readonly List<int> _candidates = [];
    private readonly List<long> _ranks = [];

    public async ValueTask<Found<QuasiCliqueFigures>> RunAsync(Search search, Fraction alpha)
    {
        Ending start = await _growth.StartAsync(search, alpha);
        if (start != Ending.Complete)
        {
            return _growth.Fail(start);
        }

        GrowingSet set = _growth.Set;
        while (set.Count < _growth.Bounds.B2)
        {
            if (set.Count == search.MaxSize || !await _growth.SurveyLikelyAsync())
            {
                return _growth.Finish(Ending.LimitReached);
            }

            if (!TryStep() && !_growth.TryRegroup(_growth.Joined))
            {
                bool cutShort = search.Effort.Exhausted || _growth.Peeling.HitSizeLimit;
                return _growth.Finish(cutShort ? Ending.LimitReached : Ending.Complete);
            }
        }

        return _growth.Finish(Ending.Complete);
    }

    private bool TryStep()
    {
        GroupPeeling peeling = _growth.Peeling;
        peeling.Prepare(_growth.Rule, _growth.Set.Count + 1);
        Rank(peeling.Viable);
        Effort effort = _growth.Set.Search.Effort;
        long giveUpAt = effort.Spent + StepsForLeaders;
        for (int tried = 0; tried < _candidates.Count; tried++)
        {
            int candidate = _candidates[tried];
            if (effort.Exhausted || (_growth.Edges.IsCrowded && tried >= FewestLeaders && effort.Spent > giveUpAt))
            {
                return false;
            }

            if (peeling.TryChooseWith(candidate))
            {
                peeling.Admit();
                return true;
            }
        }

        return false;
    }

    /// <summary>Lists the outsiders that are in the shell, by falling number of neighbours there.</summary>
    private void Rank(ReadOnlySpan<int> outsiders)
    {
        GrowingSet set = _growth.Set;
        _candidates.Clear();
        _ranks.Clear();
        foreach (int candidate in outsiders)
        {
            int slot = _growth.Peeling.SlotOf(candidate);
            if (set.Links(slot) > 0)
            {
                _candidates.Add(candidate);

                // The tie-break fills the low half of the rank. The sign makes the highest sort first.
                _ranks.Add(-(((long)_growth.NeighboursInShell(slot) << 32) + set.TieBreak(slot)));
            }
        }

        _ranks.AsSpan().Sort(_candidates.AsSpan());
        set.Search.Effort.Spend(8L * _candidates.Count);
    }
}
