using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local;

/// <summary>
/// Chooses who may enter a set together so that the majority rule holds for all. It lets a whole pool in and peels:
/// while the rule fails, the weakest newcomer leaves, or, if the weakest of all must stay, the weakest newcomer that is no use to it.
/// </summary>
internal sealed class Companions(GrowingSet set, InducedGraph edges)
{
    private const int Nobody = -1;

    // Weighing the harm of each tied departure only pays when few departures are left.
    private const int CarefulWithin = 4;

    private readonly List<int> _viable = [];
    private readonly List<int> _pool = [];
    private readonly List<int> _neededByLinks = [];
    private readonly Marks _isViable = new();
    private readonly Marks _inPool = new();
    private readonly Marks _useful = new();
    private int[] _degrees = new int[64];
    private MajorityRule _rule;
    private int _smallest;

    /// <summary>After <see cref="Prepare"/>, the outsiders that some step could hold.</summary>
    public ReadOnlySpan<int> Viable => _viable.AsSpan();

    /// <summary>After a success, the slots that enter.</summary>
    public ReadOnlySpan<int> Chosen => _pool.AsSpan();

    /// <summary>Whether a step has been turned down only because it passed the search's size limit.</summary>
    public bool HitSizeLimit { get; set; }

    private Effort Effort => set.Search.Effort;

    /// <summary>Gets ready for steps from the set as it is to one of at least <paramref name="smallest"/> members.</summary>
    public void Prepare(MajorityRule rule, int smallest)
    {
        (_rule, _smallest) = (rule, smallest);
        _neededByLinks.Clear();
        for (int links = 0; links <= set.Count; links++)
        {
            _neededByLinks.Add(rule.Needed(Math.Max(smallest, rule.SmallestBearing(set.Count - links))));
        }

        _pool.Clear();
        for (int slot = 0; slot < edges.Count; slot++)
        {
            if (edges[slot].Length >= Needed(slot) && !set.Contains(slot))
            {
                _pool.Add(slot);
            }
        }

        Effort.Spend(edges.Count);
        CountDegrees();
        while (DropHopeless(0) && !Effort.Exhausted)
        {
        }

        _viable.Clear();
        if (_degrees[WeakestThatStays(Nobody)] >= rule.Needed(smallest))
        {
            _viable.AddRange(_pool);
        }

        _isViable.Reset(edges.Count, Viable);
    }

    /// <summary>Looks for neighbours of <paramref name="leader"/> in the shell that can enter with it.</summary>
    public bool TryChooseWith(int leader)
    {
        _pool.Clear();
        _pool.Add(leader);
        foreach (int slot in edges[leader])
        {
            if (_isViable[slot])
            {
                _pool.Add(slot);
            }
        }

        Effort.Spend(edges[leader].Length);
        return set.Links(leader) + _pool.Count - 1 >= Needed(leader) && TryPeel(leader, Needed(leader));
    }

    /// <summary>Looks for any outsiders that can enter together. They need not all reach the set.</summary>
    public bool TryChooseAny()
    {
        _pool.Clear();
        _pool.AddRange(_viable);
        return TryPeel(Nobody, _rule.Needed(_smallest));
    }

    /// <summary>The neighbours that an outsider needs in the smallest set that can bear the members it is not next to.</summary>
    private int Needed(int slot) => _neededByLinks[set.Links(slot)];

    private bool TryPeel(int leader, int leastNeeded)
    {
        CountDegrees();
        while (set.Count + _pool.Count >= _smallest && !Effort.Exhausted)
        {
            int anchor = WeakestThatStays(leader);
            if (_degrees[anchor] < leastNeeded)
            {
                return false;
            }

            if (DropHopeless(leastNeeded))
            {
                continue;
            }

            int size = set.Count + _pool.Count, needed = _rule.Needed(size);
            int weakest = WeakestInPool(leader, leastNeeded, spareUseful: false);
            int weakestDegree = weakest == Nobody ? int.MaxValue : _degrees[_pool[weakest]];
            if (Math.Min(_degrees[anchor], weakestDegree) >= needed)
            {
                if (size <= set.Search.MaxSize)
                {
                    return true;
                }

                HitSizeLimit = true;
            }
            else if (_degrees[anchor] <= weakestDegree)
            {
                _useful.Reset(edges.Count, edges[anchor]);
                Effort.Spend(edges[anchor].Length);
                weakest = WeakestInPool(leader, leastNeeded, spareUseful: true);
            }

            if (weakest == Nobody)
            {
                return false;
            }

            Withdraw(weakest);
        }

        return false;
    }

    /// <summary>Counts the neighbours of each member and newcomer among them all.</summary>
    private void CountDegrees()
    {
        Scratch.Reserve(ref _degrees, edges.Count);
        int[] degrees = _degrees;
        _inPool.Reset(edges.Count, _pool.AsSpan());
        foreach (int slot in set.Members)
        {
            degrees[slot] = set.Links(slot);
        }

        foreach (int slot in _pool.AsSpan())
        {
            degrees[slot] = set.Links(slot);
        }

        // Other slots get counts too, which nothing reads: that is cheaper than a branch.
        long steps = set.Count;
        foreach (int slot in _pool.AsSpan())
        {
            steps += edges[slot].Length;
            foreach (int neighbour in edges[slot])
            {
                degrees[neighbour]++;
            }
        }

        Effort.Spend(steps);
    }

    private int WeakestThatStays(int leader)
    {
        int weakest = leader == Nobody ? set.Members[0] : leader;
        foreach (int member in set.Members)
        {
            weakest = _degrees[member] < _degrees[weakest] ? member : weakest;
        }

        Effort.Spend(set.Count);
        return weakest;
    }

    /// <summary>Drops those who could not stay even in the smallest step.</summary>
    private bool DropHopeless(int leastNeeded)
    {
        int before = _pool.Count;
        for (int i = before - 1; i >= 0; i--)
        {
            if (_degrees[_pool[i]] < Math.Max(leastNeeded, Needed(_pool[i])))
            {
                Withdraw(i);
            }
        }

        Effort.Spend(before);
        return _pool.Count < before;
    }

    /// <summary>The position in the pool of the one with the fewest neighbours; of those, the one whose leaving does least harm.</summary>
    private int WeakestInPool(int leader, int leastNeeded, bool spareUseful)
    {
        bool careful = set.Count + _pool.Count <= _smallest + CarefulWithin;
        int weakest = Nobody;
        (int Degree, int Harm, int Links, uint Hash) least = (int.MaxValue, 0, 0, 0);
        Span<int> pool = _pool.AsSpan();
        for (int i = 0; i < pool.Length; i++)
        {
            int slot = pool[i];
            if (_degrees[slot] <= least.Degree && slot != leader && !(spareUseful && _useful[slot]))
            {
                (int, int, int, uint) rank = (_degrees[slot], careful ? Harm(slot, leastNeeded) : 0, set.Links(slot), set.TieBreak(slot));
                (weakest, least) = rank.CompareTo(least) < 0 ? (i, rank) : (weakest, least);
            }
        }

        Effort.Spend(pool.Length);
        return weakest;
    }

    /// <summary>How many would be left with too few neighbours if this one went.</summary>
    private int Harm(int slot, int leastNeeded)
    {
        int harm = 0;
        foreach (int neighbour in edges[slot])
        {
            harm += _degrees[neighbour] <= leastNeeded && (_inPool[neighbour] || set.Contains(neighbour)) ? 1 : 0;
        }

        Effort.Spend(edges[slot].Length);
        return harm;
    }

    private void Withdraw(int position)
    {
        int slot = _pool[position];
        _pool.RemoveUnordered(position);
        _inPool.Unmark(slot);
        int[] degrees = _degrees;
        foreach (int neighbour in edges[slot])
        {
            degrees[neighbour]--;
        }

        Effort.Spend(edges[slot].Length);
    }
}
