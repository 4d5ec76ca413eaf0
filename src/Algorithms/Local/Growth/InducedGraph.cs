using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.Growth;

internal readonly record struct SlotPair(int First, int Second);

/// <summary>
/// The subgraph induced by those vertices in and around a <see cref="GrowingSet"/> whose rows <see cref="SurveyAsync"/>
/// has read. Vertices go by their slots in the set.
/// </summary>
internal sealed class InducedGraph(GrowingSet set)
{
    // Charging for each edge kept bounds the memory of a search in a dense graph.
    private const int StepsPerEdge = 8;

    private const int RowsPerLoad = 4096;

    private readonly VertexIndex _surveyed = new();
    private readonly List<int> _slots = [];
    private readonly List<int> _waiting = [];
    private SlotPair[] _edges = new SlotPair[1024];
    private int[] _degrees = new int[64];
    private int[] _found = new int[64];
    private int _seenSlots;
    private int _edgeCount;

    public ReadOnlySpan<int> Slots => _slots.AsSpan();

    public ReadOnlySpan<SlotPair> Edges => _edges.AsSpan(0, _edgeCount);

    /// <summary>How many surveyed neighbours a surveyed slot has.</summary>
    public int Degree(int slot) => _degrees[slot];

    public void Clear()
    {
        _surveyed.Clear();
        _slots.Clear();
        _waiting.Clear();
        _seenSlots = 0;
        _edgeCount = 0;
    }

    /// <summary>
    /// Reads the rows of the vertices with at least so many links that have not been read yet. False if the effort ran
    /// out first.
    /// </summary>
    public async ValueTask<bool> SurveyAsync(int leastLinks)
    {
        Search search = set.Search;
        int first = _slots.Count;
        Choose(leastLinks);
        for (int next = first; next < _slots.Count; next++)
        {
            if (search.Effort.Exhausted)
            {
                return false;
            }

            if ((next - first) % RowsPerLoad == 0)
            {
                await search.Graph.LoadRowsAsync(_surveyed.Vertices.Slice(next, Math.Min(RowsPerLoad, _slots.Count - next)));
            }

            LinkToEarlier(next, search);
        }

        return !search.Effort.Exhausted;
    }

    private void Choose(int leastLinks)
    {
        for (; _seenSlots < set.Slots.Count; _seenSlots++)
        {
            _waiting.Add(_seenSlots);
        }

        Scratch.Reserve(ref _degrees, _seenSlots);
        Span<int> waiting = _waiting.AsSpan();
        int left = 0;
        foreach (int slot in waiting)
        {
            if (set.Links(slot) >= leastLinks)
            {
                _slots.Add(slot);
                _surveyed.GetOrAdd(set.Slots[slot]);
            }
            else
            {
                waiting[left++] = slot;
            }
        }

        _waiting.RemoveRange(left, waiting.Length - left);
        set.Search.Effort.Spend(waiting.Length);
    }

    private void LinkToEarlier(int position, Search search)
    {
        ReadOnlySpan<int> row = search.Graph.Neighbours(_surveyed[position]);
        ReadOnlySpan<int> found = SortedRow.FindSlots(row, _surveyed, position, ref _found);
        Scratch.Reserve(ref _edges, checked(_edgeCount + found.Length));
        Span<SlotPair> added = _edges.AsSpan(_edgeCount, found.Length);
        ReadOnlySpan<int> slots = Slots;
        for (int i = 0; i < added.Length; i++)
        {
            added[i] = new(slots[found[i]], slots[position]);
            _degrees[added[i].First]++;
        }

        _degrees[slots[position]] = found.Length;
        _edgeCount += found.Length;
        search.Effort.Spend(SortedRow.StepsToFind(row, position) + ((long)StepsPerEdge * found.Length) + Effort.StepsPerVertex);
    }
}
