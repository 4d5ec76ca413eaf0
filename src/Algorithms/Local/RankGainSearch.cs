using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Local.QuasiCliques;

namespace Coterie.Algorithms.Local;

/// <summary>
/// RANK-GAIN and RANK-GAIN+ (Conde-Céspedes, Ngonmang and Viennet, "Approximation of the Maximal α-Consensus Local
/// Community detection problem in Complex Networks", 2016).
/// <para>Objective: a large connected set in which every member has more than α(|C| − 1) neighbours. The vertex with
/// the largest positive gain ℓ − α|D| enters, where ℓ counts its neighbours in the set D; ties go to the one with most
/// neighbours in the shell.</para>
/// <para>Guarantees: the set is connected and holds the seeds. RANK-GAIN can leave earlier members short of the rule;
/// RANK-GAIN+ cannot, because once the set is as large as its weakest members allow, a newcomer must be next to all of
/// them.</para>
/// <para>Cost: the rows of the members, less those of hubs that could not change a choice, and the rows of outsiders that tie.</para>
/// </summary>
public sealed class RankGainSearch
{
    // Surveying the whole shell settles all ties at once. It is done when settling them one by one has cost this much for each vertex.
    private const int StepsPerSurveyed = 256;

    private readonly QuasiCliqueGrowth _growth = new();
    private readonly BestOutsiders _best;
    private readonly List<int> _weakest = [];
    private readonly List<int> _tied = [];
    private readonly List<int> _tiedVertices = [];
    private readonly List<int> _degrees = [];
    private long _stepsOnTies;

    public RankGainSearch() => _best = new(_growth.Set);

    /// <param name="protectWeakest">RANK-GAIN+ rather than RANK-GAIN.</param>
    public async ValueTask<Found<QuasiCliqueFigures>> RunAsync(Search search, Fraction alpha, bool protectWeakest)
    {
        Ending start = await _growth.StartAsync(search, alpha);
        if (start != Ending.Complete)
        {
            return _growth.Fail(start);
        }

        GrowingSet set = _growth.Set;
        _best.Rebuild();
        _stepsOnTies = 0;
        while (!search.Effort.Exhausted)
        {
            FindLargestGains(protectWeakest);
            if (_tied.Count == 0)
            {
                return _growth.Finish(Ending.Complete);
            }

            int chosen = set.Count < search.MaxSize ? await BreakTieAsync() : -1;
            if (chosen < 0)
            {
                break;
            }

            await set.LoadAndAddAsync(chosen);
            _best.NoteAdded(chosen);
        }

        return _growth.Finish(Ending.LimitReached);
    }

    /// <summary>Lists the outsiders that may enter and have the largest positive gain.</summary>
    private void FindLargestGains(bool protectWeakest)
    {
        // A positive gain is the same as having the links that the rule asks of a set one larger.
        int needed = _growth.Rule.Needed(_growth.Set.Count + 1);
        _tied.Clear();
        if (protectWeakest && TryFindWeakest())
        {
            FindBestNextToWeakest(needed);
        }
        else
        {
            _tied.AddRange(_best.WithAtLeast(needed));
        }
    }

    /// <summary>Lists the members of least inner degree, if they can bear no larger set.</summary>
    private bool TryFindWeakest()
    {
        GrowingSet set = _growth.Set;
        int least = set.LeastLinks();
        if (set.Count == 1 || set.Count < _growth.Rule.LargestFor(least))
        {
            return false;
        }

        _weakest.Clear();
        foreach (int member in set.Members)
        {
            if (set.Links(member) == least)
            {
                _weakest.Add(member);
            }
        }

        return true;
    }

    private void FindBestNextToWeakest(int needed)
    {
        GrowingSet set = _growth.Set;
        int narrowest = _weakest.MinBy(member => set.Row(member).Length);
        int most = needed;
        do
        {
            _tied.Clear();
            set.Search.Effort.Spend(set.Around(narrowest).Length);
            foreach (int slot in set.Around(narrowest))
            {
                if (set.Links(slot) < most || set.Contains(slot) || !IsNextToAllWeakest(slot))
                {
                    continue;
                }

                if (set.Links(slot) > most)
                {
                    most = set.Links(slot);
                    _tied.Clear();
                }

                _tied.Add(slot);
            }
        }
        while (!set.IsRead(narrowest) && set.TryReveal(most));
    }

    private bool IsNextToAllWeakest(int slot)
    {
        GrowingSet set = _growth.Set;
        if (set.Links(slot) == set.Count)
        {
            return true;
        }

        foreach (int member in _weakest.AsSpan())
        {
            set.Search.Effort.Spend(SortedRow.StepsPerProbe);
            if (SortedRow.PlaceOf(set.Row(member), set.Slots[slot]) < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Of the tied, the one with most neighbours in the shell, or −1 if the effort ran out.</summary>
    private async ValueTask<int> BreakTieAsync()
    {
        GrowingSet set = _growth.Set;
        if (_tied.Count == 1)
        {
            return _tied[0];
        }

        long unsurveyed = set.Slots.Count - _growth.Edges.Slots.Length;
        if (set.KnowsWholeShell && _stepsOnTies >= StepsPerSurveyed * unsurveyed)
        {
            _stepsOnTies -= StepsPerSurveyed * unsurveyed;
            set.Search.Effort.Spend(_tied.Count);
            _stepsOnTies += _tied.Sum(slot => (long)set.Links(slot));
            return await _growth.SurveyShellAsync() ? _tied.MaxBy(slot => (_growth.NeighboursInShell(slot), set.TieBreak(slot))) : -1;
        }

        _tiedVertices.Clear();
        _tied.ForEach(slot => _tiedVertices.Add(set.Slots[slot]));
        await set.Search.Graph.LoadRowsAsync(_tiedVertices.AsSpan());
        long before = set.Search.Effort.Spent;
        int chosen = BreakTieByRows();
        _stepsOnTies += set.Search.Effort.Spent - before;
        return set.Search.Effort.Exhausted ? -1 : chosen;
    }

    /// <summary>Goes by falling degree, and stops where a degree is too low to win. The tied have equal links.</summary>
    private int BreakTieByRows()
    {
        GrowingSet set = _growth.Set;
        _degrees.Clear();
        _tied.ForEach(slot => _degrees.Add(set.Row(slot).Length));
        _degrees.AsSpan().Sort(_tied.AsSpan());
        set.Search.Effort.Spend(8L * _tied.Count);
        int best = -1;
        (int Neighbours, uint TieBreak) bestRank = default;
        for (int i = _tied.Count - 1; i >= 0 && _degrees[i] >= bestRank.Neighbours && !set.Search.Effort.Exhausted; i--)
        {
            (int, uint) rank = (set.CountNeighboursNear(_tied[i]), set.TieBreak(_tied[i]));
            if (rank.CompareTo(bestRank) > 0)
            {
                best = _tied[i];
                bestRank = rank;
            }
        }

        return best;
    }
}
