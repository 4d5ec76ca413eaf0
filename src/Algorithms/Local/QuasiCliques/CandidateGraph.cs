using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.QuasiCliques;

/// <summary>
/// The members of a set and the outsiders that a step from it could hold, with the edges among them as bits.
/// They are numbered afresh, members first.
/// </summary>
internal sealed class CandidateGraph(GrowingSet set, InducedGraph known)
{
    /// <summary>Of more outsiders than this, those with the most neighbours are kept.</summary>
    public const int MostOutsiders = 2048;

    // Thinning by lists of edges goes on while there are many outsiders and a round drops a fair share. Bits do the rest.
    private const int FewOutsiders = 256;
    private const int WorthwhileShare = 8;

    private readonly List<int> _slots = [];
    private readonly List<int> _neededByLinks = [];
    private readonly List<long> _ranks = [];
    private SlotPair[] _edges = new SlotPair[1024];
    private int[] _degrees = new int[64];
    private int[] _numbers = new int[64];

    public BitMatrix Matrix { get; } = new();

    public int MemberCount { get; private set; }

    public int Count => _slots.Count;

    public int SlotOf(int candidate) => _slots[candidate];

    /// <summary>The neighbours that an outsider needs in the smallest set that can bear the members it is not next to.</summary>
    public int NeededBy(int slot) => _neededByLinks[set.Links(slot)];

    /// <summary>Prepares for steps from the set as it is to one of at least <paramref name="smallest"/> members.</summary>
    public void Gather(MajorityRule rule, int smallest)
    {
        _neededByLinks.Clear();
        for (int links = 0; links <= set.Count; links++)
        {
            _neededByLinks.Add(rule.Needed(Math.Max(smallest, rule.SmallestBearing(set.Count - links))));
        }

        MemberCount = set.Count;
        Scratch.Reserve(ref _degrees, set.Slots.Count);
        Scratch.Reserve(ref _edges, known.Edges.Length);
        Scratch.Reserve(ref _numbers, set.Slots.Count);
        _numbers.AsSpan(0, set.Slots.Count).Fill(-1);
        _slots.Clear();
        _slots.AddRange(set.Members);
        AddHopeful();
        set.Search.Effort.Spend(known.Slots.Length + (set.Slots.Count / 8));
        ReadOnlySpan<SlotPair> edges = known.Edges;
        for (bool worthwhile = true; worthwhile && Count - MemberCount > FewOutsiders;)
        {
            int before = Count;
            edges = KeepEdgesAmongSlots(edges);
            DropHopeless(edges);
            worthwhile = before - Count > before / WorthwhileShare;
        }

        DropAllButStrongest();
        FillMatrix(edges);
    }

    /// <summary>Adds the surveyed outsiders that have the neighbours they need. A branch for each would often be mispredicted.</summary>
    private void AddHopeful()
    {
        int count = Count;
        CollectionsMarshal.SetCount(_slots, count + known.Slots.Length);
        Span<int> slots = _slots.AsSpan();
        foreach (int slot in known.Slots)
        {
            slots[count] = slot;
            count += (known.Degree(slot) >= NeededBy(slot) ? 1 : 0) & (set.Contains(slot) ? 0 : 1);
        }

        CollectionsMarshal.SetCount(_slots, count);
    }

    /// <summary>Numbers the slots, and keeps the edges that join two of them.</summary>
    private ReadOnlySpan<SlotPair> KeepEdgesAmongSlots(ReadOnlySpan<SlotPair> edges)
    {
        NumberSlots();
        int[] numbers = _numbers;
        SlotPair[] kept = _edges;
        int count = 0;
        foreach (SlotPair edge in edges)
        {
            // The edge counts if neither number is negative. A branch would be mispredicted half the time.
            kept[count] = edge;
            count += ~(numbers[edge.First] | numbers[edge.Second]) >>> 31;
        }

        set.Search.Effort.Spend(edges.Length + Count);
        return kept.AsSpan(0, count);
    }

    private void NumberSlots()
    {
        Span<int> slots = _slots.AsSpan();
        for (int i = 0; i < slots.Length; i++)
        {
            _numbers[slots[i]] = i;
            _degrees[slots[i]] = 0;
        }
    }

    /// <summary>Drops the outsiders that have fewer neighbours among these edges than they need.</summary>
    private void DropHopeless(ReadOnlySpan<SlotPair> edges)
    {
        foreach (SlotPair edge in edges)
        {
            _degrees[edge.First]++;
            _degrees[edge.Second]++;
        }

        Span<int> slots = _slots.AsSpan();
        int count = MemberCount;
        foreach (int slot in slots[MemberCount..])
        {
            slots[count] = slot;
            _numbers[slot] = -1;
            count += _degrees[slot] >= NeededBy(slot) ? 1 : 0;
        }

        _slots.RemoveRange(count, Count - count);
    }

    private void DropAllButStrongest()
    {
        if (Count - MemberCount <= MostOutsiders)
        {
            return;
        }

        _ranks.Clear();
        foreach (int slot in _slots.AsSpan()[MemberCount..])
        {
            _ranks.Add(-(((long)(_degrees[slot] + set.Links(slot)) << 32) + set.TieBreak(slot)));
        }

        _ranks.AsSpan().Sort(_slots.AsSpan()[MemberCount..]);
        set.Search.Effort.Spend(16L * _ranks.Count);
        _slots.RemoveRange(MemberCount + MostOutsiders, Count - MemberCount - MostOutsiders);
    }

    private void FillMatrix(ReadOnlySpan<SlotPair> edges)
    {
        edges = KeepEdgesAmongSlots(edges);
        BitMatrix matrix = Matrix;
        int[] numbers = _numbers;
        matrix.Reset(Count);
        foreach (SlotPair edge in edges)
        {
            matrix.Link(numbers[edge.First], numbers[edge.Second]);
        }

        set.Search.Effort.Spend((long)Count * Matrix.Words);
    }
}
