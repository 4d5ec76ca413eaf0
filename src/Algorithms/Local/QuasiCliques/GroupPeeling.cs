using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.QuasiCliques;

/// <summary>
/// Chooses who may enter a set together so that the majority rule holds for all. It lets a whole pool in and peels:
/// while the rule fails, the weakest newcomer leaves, or, if the weakest of all must stay, the weakest newcomer that is
/// no use to it. Vertices go by their numbers in the <see cref="CandidateGraph"/>. The leader is the newcomer whose
/// neighbours form the pool.
/// </summary>
internal sealed class GroupPeeling(GrowingSet set, InducedGraph known)
{
    private const int Nobody = -1;

    // Weighing the harm of each tied departure only pays when few departures are left.
    private const int CarefulWithin = 4;
    private const int CrowdFactor = 2;

    // A newcomer's rank packs five fields into one number, so that one comparison finds the weakest. From the highest
    // bits to the lowest they are its degree, the harm of its leaving, its links, a hash, and its place in the pool.
    private const int PlaceBits = 12;
    private const int LinksShift = PlaceBits + 12;
    private const int HarmShift = LinksShift + 10;
    private const int DegreeShift = HarmShift + 8;

    private readonly CandidateGraph _candidates = new(set, known);
    private readonly List<int> _pool = [];
    private readonly List<int> _viable = [];
    private CandidateState[] _states = new CandidateState[64];
    private ulong[] _present = new ulong[4];
    private ulong[] _isViable = new ulong[4];
    private ulong[] _barelyEnough = new ulong[4];
    private MajorityRule _rule;
    private int _smallest;

    /// <summary>After <see cref="Prepare"/>, the outsiders that some step could hold.</summary>
    public ReadOnlySpan<int> Viable => _viable.AsSpan();

    /// <summary>Whether a step has been turned down only because it passed the search's size limit.</summary>
    public bool HitSizeLimit { get; set; }

    private Effort Effort => set.Search.Effort;

    private BitMatrix Matrix => _candidates.Matrix;

    /// <summary>The members and the pool.</summary>
    private Span<ulong> Present => _present.AsSpan(0, Matrix.Words);

    public int SlotOf(int candidate) => _candidates.SlotOf(candidate);

    /// <summary>Gets ready for steps from the set as it is to one of at least <paramref name="smallest"/> members.</summary>
    public void Prepare(MajorityRule rule, int smallest)
    {
        _rule = rule;
        _smallest = smallest;
        _candidates.Gather(rule, smallest);
        Scratch.Reserve(ref _states, _candidates.Count);
        _pool.Clear();
        for (int candidate = _candidates.MemberCount; candidate < _candidates.Count; candidate++)
        {
            int slot = SlotOf(candidate);
            long rank = ((long)Math.Min(set.Links(slot), 1023) << LinksShift) | (set.TieBreak(slot) >> 20 << PlaceBits);
            _states[candidate] = new(Degree: 0, _candidates.NeededBy(slot), rank);
            _pool.Add(candidate);
        }

        CountDegrees();
        bool dropped;
        do
        {
            dropped = DropHopeless(leastNeeded: 0);
        }
        while (dropped && !Effort.Exhausted);

        _viable.Clear();
        Present.CopyTo(Scratch.Zeroed(ref _isViable, Matrix.Words));
        if (_states[WeakestThatStays(Nobody)].Degree >= rule.Needed(smallest))
        {
            _viable.AddRange(_pool);
        }
    }

    /// <summary>Looks for neighbours of <paramref name="leader"/> in the shell that can enter with it.</summary>
    public bool TryChooseWith(int leader)
    {
        _pool.Clear();
        _pool.Add(leader);
        foreach (int candidate in Bits.Common(Matrix[leader], _isViable))
        {
            if (candidate >= _candidates.MemberCount)
            {
                _pool.Add(candidate);
            }
        }

        return MayBeEnough(_states[leader].Needed) && TryPeel(leader, _states[leader].Needed);
    }

    /// <summary>Looks for any outsiders that can enter together. They need not all reach the set.</summary>
    public bool TryChooseAny()
    {
        _pool.Clear();
        _pool.AddRange(_viable);
        return TryPeel(Nobody, _rule.Needed(_smallest));
    }

    /// <summary>After a success, adds the chosen to the set.</summary>
    public void Admit()
    {
        foreach (int candidate in _pool.AsSpan())
        {
            set.Add(SlotOf(candidate));
        }
    }

    /// <summary>A quick test that most pools fail: with all of it in, does every member have enough neighbours?</summary>
    private bool MayBeEnough(int needed)
    {
        Span<ulong> present = MarkPresent();
        for (int member = 0; member < _candidates.MemberCount; member++)
        {
            if (Bits.CountCommon(Matrix[member], present) < needed)
            {
                Effort.Spend(_pool.Count + ((long)member * present.Length));
                return false;
            }
        }

        return true;
    }

    /// <summary>Withdraws newcomers until the rule holds for all who are left. False if too few would be left.</summary>
    private bool TryPeel(int leader, int leastNeeded)
    {
        CountDegrees();
        while (set.Count + _pool.Count >= _smallest && !Effort.Exhausted)
        {
            int anchor = WeakestThatStays(leader);
            int anchorDegree = _states[anchor].Degree;
            if (anchorDegree < leastNeeded)
            {
                return false;
            }

            if (DropHopeless(leastNeeded))
            {
                continue;
            }

            int size = set.Count + _pool.Count;
            int weakest = WeakestInPool(leader, leastNeeded, spared: []);
            int weakestDegree = weakest == Nobody ? int.MaxValue : _states[_pool[weakest]].Degree;
            if (Math.Min(anchorDegree, weakestDegree) >= _rule.Needed(size))
            {
                if (size <= set.Search.MaxSize)
                {
                    return true;
                }

                HitSizeLimit = true;
            }
            else if (TryThinOut(leader, anchorDegree <= weakestDegree ? Matrix[anchor] : [], weakestDegree))
            {
                continue;
            }
            else if (anchorDegree <= weakestDegree)
            {
                weakest = WeakestInPool(leader, leastNeeded, spared: Matrix[anchor]);
            }

            if (weakest == Nobody)
            {
                return false;
            }

            Withdraw(weakest);
        }

        return false;
    }

    private Span<ulong> MarkPresent()
    {
        Span<ulong> present = Scratch.Zeroed(ref _present, Matrix.Words);
        present.IncludeFirst(_candidates.MemberCount);
        foreach (int candidate in _pool.AsSpan())
        {
            present.Include(candidate);
        }

        return present;
    }

    /// <summary>Counts the neighbours of each member and newcomer among them all.</summary>
    private void CountDegrees()
    {
        Span<ulong> present = MarkPresent();
        foreach (int candidate in Bits.Members(present))
        {
            _states[candidate].Degree = Bits.CountCommon(Matrix[candidate], present);
        }

        Effort.Spend((long)(_candidates.MemberCount + _pool.Count) * (1 + (present.Length / 4)));
    }

    /// <summary>Of the members and the leader, who cannot be withdrawn, the one with the fewest neighbours.</summary>
    private int WeakestThatStays(int leader)
    {
        long weakest = leader == Nobody ? long.MaxValue : ((long)_states[leader].Degree << 32) + leader;
        for (int member = 0; member < _candidates.MemberCount; member++)
        {
            weakest = Lesser(weakest, ((long)_states[member].Degree << 32) + member);
        }

        Effort.Spend(_candidates.MemberCount);
        return (int)weakest;
    }

    /// <summary>Drops those who could not stay even in the smallest step.</summary>
    private bool DropHopeless(int leastNeeded)
    {
        Span<int> pool = _pool.AsSpan();
        CandidateState[] states = _states;
        for (int place = pool.Length - 1; place >= 0; place--)
        {
            ref CandidateState state = ref states[pool[place]];
            if (state.Degree < leastNeeded || state.Degree < state.Needed)
            {
                Withdraw(place);
            }
        }

        Effort.Spend(pool.Length / 2);
        return _pool.Count < pool.Length;
    }

    /// <summary>
    /// While the pool is several times what its weakest could bear, all who are about as weak leave in one pass.
    /// </summary>
    private bool TryThinOut(int leader, ReadOnlySpan<ulong> spared, int weakestDegree)
    {
        Span<int> pool = _pool.AsSpan();
        long crowded = CrowdFactor * Math.Max(_smallest, _rule.LargestFor(Math.Min(weakestDegree, pool.Length) + 1));
        int fewest = (int)Math.Min(pool.Length, Math.Max(crowded, pool.Length * 3 / 4));
        for (int place = pool.Length - 1; place >= (leader == Nobody ? 0 : 1) && _pool.Count > fewest; place--)
        {
            if (_states[pool[place]].Degree <= weakestDegree + 1 && (spared.IsEmpty || !spared.Has(pool[place])))
            {
                Withdraw(place);
            }
        }

        return _pool.Count < pool.Length;
    }

    /// <summary>
    /// The place in the pool of the one with the fewest neighbours; of those, the one whose leaving does least harm.
    /// </summary>
    private int WeakestInPool(int leader, int leastNeeded, ReadOnlySpan<ulong> spared)
    {
        Span<int> pool = _pool.AsSpan();
        CandidateState[] states = _states;
        long least = long.MaxValue;

        // The leader is first in the pool, and stays there.
        int first = leader == Nobody ? 0 : 1;
        for (int place = first; place < pool.Length; place++)
        {
            least = Lesser(least, RankAt(place, pool, states, spared));
        }

        if (least != long.MaxValue && set.Count + pool.Length <= _smallest + CarefulWithin)
        {
            least = LeastWithHarm(first, least >> DegreeShift, FindBarelyEnough(leastNeeded), spared);
        }

        Effort.Spend((pool.Length / 2) + 4);
        return least == long.MaxValue ? Nobody : (int)(least & ((1 << PlaceBits) - 1));
    }

    /// <summary>The least rank among the newcomers of this degree, with the harm of their leaving filled in.</summary>
    private long LeastWithHarm(int first, long degree, ReadOnlySpan<ulong> barelyEnough, ReadOnlySpan<ulong> spared)
    {
        Span<int> pool = _pool.AsSpan();
        long least = long.MaxValue;
        for (int place = first; place < pool.Length; place++)
        {
            long rank = RankAt(place, pool, _states, spared);
            if (rank >> DegreeShift == degree)
            {
                long harm = Math.Min(255, Bits.CountCommon(barelyEnough, Matrix[pool[place]]));
                least = Lesser(least, rank | (harm << HarmShift));
            }
        }

        return least;
    }

    /// <summary>A newcomer's rank without the harm, or the highest number if it is spared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long RankAt(int place, ReadOnlySpan<int> pool, CandidateState[] states, ReadOnlySpan<ulong> spared)
    {
        int candidate = pool[place];
        long rank = ((long)states[candidate].Degree << DegreeShift) | states[candidate].Rank | (uint)place;
        return spared.IsEmpty ? rank : rank | ((spared.Has(candidate) ? 1L : 0) * long.MaxValue);
    }

    /// <summary>The lesser of two numbers that are not negative. In a loop, the branch of Math.Min would often be mispredicted.</summary>
    private static long Lesser(long first, long second) => second + ((first - second) & ((first - second) >> 63));

    /// <summary>Those who would have too few neighbours if they lost one.</summary>
    private ReadOnlySpan<ulong> FindBarelyEnough(int leastNeeded)
    {
        Span<ulong> barelyEnough = Scratch.Zeroed(ref _barelyEnough, Matrix.Words);
        foreach (int candidate in Bits.Members(Present))
        {
            barelyEnough[candidate >> 6] |= (_states[candidate].Degree <= leastNeeded ? 1UL : 0) << candidate;
        }

        Effort.Spend(_candidates.MemberCount + ((long)_pool.Count * (1 + (barelyEnough.Length / 4))));
        return barelyEnough;
    }

    private void Withdraw(int place)
    {
        int candidate = _pool[place];
        _pool.RemoveUnordered(place);
        Present.Exclude(candidate);
        CandidateState[] states = _states;
        foreach (int neighbour in Bits.Common(Matrix[candidate], _present))
        {
            states[neighbour].Degree--;
        }

        Effort.Spend(4 + ((states[candidate].Degree + Matrix.Words) / 2));
    }

    /// <param name="Degree">Its neighbours among the members and the pool.</param>
    /// <param name="Needed">The fewest neighbours with which it could stay.</param>
    /// <param name="Rank">The fields of its rank that stay the same while the pool is peeled.</param>
    private record struct CandidateState(int Degree, int Needed, long Rank);
}
