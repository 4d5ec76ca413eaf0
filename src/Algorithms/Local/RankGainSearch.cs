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
/// <para>Cost: the rows of the shell once, and a scan of the shell for each member.</para>
/// </summary>
public sealed class RankGainSearch
{
    private readonly QuasiCliqueGrowth _growth = new();
    private int[] _weakNeighbours = new int[64];

    /// <param name="protectWeakest">RANK-GAIN+ rather than RANK-GAIN.</param>
    public async ValueTask<Found<QuasiCliqueFigures>> RunAsync(Search search, Fraction alpha, bool protectWeakest)
    {
        Ending start = await _growth.StartAsync(search, alpha);
        if (start != Ending.Complete)
        {
            return _growth.Fail(start);
        }

        while (await _growth.SurveyShellAsync())
        {
            int best = BestGain(protectWeakest);
            if (best < 0)
            {
                return _growth.Finish(Ending.Complete);
            }

            if (_growth.Set.Count == search.MaxSize)
            {
                break;
            }

            _growth.Set.Add(best);
        }

        return _growth.Finish(Ending.LimitReached);
    }

    /// <summary>The slot of the outsider with the largest positive gain, or −1 if there is none.</summary>
    private int BestGain(bool protectWeakest)
    {
        GrowingSet set = _growth.Set;
        Span<int> weakNeighbours = Scratch.Zeroed(ref _weakNeighbours, set.Slots.Count);
        int weakMembers = protectWeakest ? CountWeakest(weakNeighbours) : 0;

        // A positive gain is the same as having the links that the rule asks of a set one larger.
        int needed = _growth.Rule.Needed(set.Count + 1);
        int best = -1;
        (int Links, int NeighboursInShell, uint TieBreak) bestRank = default;
        for (int slot = 0; slot < weakNeighbours.Length; slot++)
        {
            if (set.Links(slot) >= needed && !set.Contains(slot) && weakNeighbours[slot] == weakMembers)
            {
                (int, int, uint) rank = (set.Links(slot), _growth.NeighboursInShell(slot), set.TieBreak(slot));
                if (rank.CompareTo(bestRank) > 0)
                {
                    best = slot;
                    bestRank = rank;
                }
            }
        }

        set.Search.Effort.Spend(weakNeighbours.Length);
        return best;
    }

    /// <summary>
    /// If the members of least inner degree can bear no larger set, counts them, and how many of them each slot is next
    /// to.
    /// </summary>
    private int CountWeakest(Span<int> weakNeighbours)
    {
        GrowingSet set = _growth.Set;
        int least = set.LeastLinks();
        int count = 0;
        if (set.Count == 1 || set.Count < _growth.Rule.LargestFor(least))
        {
            return 0;
        }

        foreach (int member in set.Members)
        {
            if (set.Links(member) == least)
            {
                count++;
                set.Search.Effort.Spend(set.Around(member).Length);
                foreach (int neighbour in set.Around(member))
                {
                    weakNeighbours[neighbour]++;
                }
            }
        }

        return count;
    }
}
