using System.Runtime.CompilerServices;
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

    // Rows are loaded in parts, so that a search that runs out of effort has not fetched them all.
    private const int RowsPerLoad = 4096;

    // Scanning this many short rows takes about as long as fetching another from memory.
    private const int RowsAhead = 3;

    private const int RoomForAll = int.MaxValue;

    private readonly VertexIndex _surveyed = new();
    private readonly List<int> _slots = [];
    private readonly List<int> _tied = [];
    private readonly List<int> _tiedVertices = [];
    private readonly List<long> _ranks = [];
    private int[] _outsidersByLinks = new int[64];
    private SlotPair[] _edges = new SlotPair[1024];
    private int[] _degrees = new int[64];
    private bool[] _isSurveyed = new bool[64];
    private int[] _found = new int[64];
    private int _edgeCount;
    private int _optionalReads;
    private long _volume;

    public ReadOnlySpan<int> Slots => _slots.AsSpan();

    public ReadOnlySpan<SlotPair> Edges => _edges.AsSpan(0, _edgeCount);

    /// <summary>Whether a survey has passed over vertices only because there were too many.</summary>
    public bool IsCrowded { get; private set; }

    /// <summary>The mean length of the surveyed rows, at least 1.</summary>
    public long MeanDegree => 1 + (_volume / Math.Max(1, _slots.Count));

    public bool Has(int slot) => slot < _isSurveyed.Length && _isSurveyed[slot];

    /// <summary>How many surveyed neighbours a surveyed slot has.</summary>
    public int Degree(int slot) => _degrees[slot];

    public void Clear()
    {
        _surveyed.Clear();
        _slots.ForEach(slot => _isSurveyed[slot] = false);
        _slots.Clear();
        IsCrowded = false;
        _optionalReads = 0;
        _volume = 0;
        _edgeCount = 0;
    }

    /// <summary>
    /// Reads the rows of the members and of the outsiders with at least so many links, unless they have been read.
    /// False if the effort ran out first.
    /// </summary>
    /// <param name="most">Of more outsiders than this, those with the most links count, and then those of highest degree.</param>
    public async ValueTask<bool> SurveyAsync(int leastLinks, int most)
    {
        Search search = set.Search;
        int first = _slots.Count;
        await ChooseAsync(leastLinks, most);
        for (int next = first; next < _slots.Count && !search.Effort.Exhausted; next += RowsPerLoad)
        {
            int end = Math.Min(next + RowsPerLoad, _slots.Count);
            await search.Graph.LoadRowsAsync(_surveyed.Vertices[next..end]);
            LinkLoaded(next, end, search);
        }

        return !search.Effort.Exhausted;
    }

    private async ValueTask ChooseAsync(int leastLinks, int most)
    {
        (int Links, int Room) cut = RevealAndCut(leastLinks, most);
        Scratch.Reserve(ref _degrees, set.Slots.Count);
        Scratch.Reserve(ref _isSurveyed, set.Slots.Count);
        IncludeOrTie(cut);
        if (_tied.Count > 0)
        {
            IsCrowded = true;
            await IncludeHighestDegreesAsync(cut.Room);
        }
    }

    /// <summary>Includes the members and all who make the cut, and lists those at the cut if there is no room for all of them.</summary>
    private void IncludeOrTie((int Links, int Room) cut)
    {
        _tied.Clear();
        ReadOnlySpan<int> links = set.AllLinks;
        int tiedLinks = cut.Room == RoomForAll ? -1 : cut.Links;

        // Few make the cut and were not there before. They are listed first, since a branch for each slot would often be mispredicted.
        Scratch.Reserve(ref _found, links.Length + 1);
        int[] found = _found;
        bool[] isSurveyed = _isSurveyed;
        int count = 0;
        for (int slot = 0; slot < links.Length; slot++)
        {
            found[count] = slot;
            count += (links[slot] == tiedLinks) | ((links[slot] >= cut.Links) & !isSurveyed[slot]) ? 1 : 0;
        }

        foreach (int slot in found.AsSpan(0, count))
        {
            if (links[slot] == tiedLinks && !set.Contains(slot))
            {
                _tied.Add(slot);
            }
            else
            {
                Include(slot);
            }
        }

        foreach (int member in set.Members)
        {
            Include(member);
        }

        set.Search.Effort.Spend(links.Length);
    }

    /// <summary>
    /// Reads hubs' rows while they could hide outsiders who make the cut. With enough outsiders known already, more only improve
    /// the choice, and one row is read for each doubling of the set.
    /// </summary>
    private (int Links, int Room) RevealAndCut(int leastLinks, int most)
    {
        while (true)
        {
            (int Links, int Room) cut = FindCut(leastLinks, most);
            bool isOptional = cut.Room != RoomForAll;
            if ((isOptional && _optionalReads >= int.Log2(set.Count)) || !set.TryReveal(cut.Links))
            {
                return cut;
            }

            _optionalReads += isOptional ? 1 : 0;
        }
    }

    /// <summary>The fewest links with which an outsider is among the best, and for how many with just those there is room.</summary>
    private (int Links, int Room) FindCut(int leastLinks, int most)
    {
        if (set.Slots.Count - set.Count <= most)
        {
            return (leastLinks, RoomForAll);
        }

        Span<int> outsiders = Scratch.Zeroed(ref _outsidersByLinks, set.Count + 1);
        foreach (int links in set.AllLinks)
        {
            outsiders[links]++;
        }

        foreach (int member in set.Members)
        {
            outsiders[set.Links(member)]--;
        }

        set.Search.Effort.Spend(set.Slots.Count);
        int room = most;
        for (int links = set.Count; links >= leastLinks; links--)
        {
            if (outsiders[links] > room)
            {
                return (links, room);
            }

            room -= outsiders[links];
        }

        return (leastLinks, RoomForAll);
    }

    private async ValueTask IncludeHighestDegreesAsync(int count)
    {
        _tiedVertices.Clear();
        _tied.ForEach(slot => _tiedVertices.Add(set.Slots[slot]));
        await set.Search.Graph.LoadRowsAsync(_tiedVertices.AsSpan());
        _ranks.Clear();
        _tied.ForEach(slot => _ranks.Add(-(((long)set.Row(slot).Length << 32) + set.TieBreak(slot))));
        _ranks.AsSpan().Sort(_tied.AsSpan());
        set.Search.Effort.Spend((long)Effort.StepsPerVertex * _tied.Count);
        foreach (int slot in _tied.AsSpan()[..count])
        {
            Include(slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Include(int slot)
    {
        if (!_isSurveyed[slot])
        {
            _isSurveyed[slot] = true;
            _surveyed.GetOrAdd(set.Slots[slot]);
            _slots.Add(slot);
        }
    }

    private void LinkLoaded(int first, int end, Search search)
    {
        for (int position = first; position < end && !search.Effort.Exhausted; position++)
        {
            if (position + RowsAhead < end)
            {
                Prefetch.RowToScan(search.Graph.Neighbours(_surveyed[position + RowsAhead]));
            }

            LinkToEarlier(position, search);
        }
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
        _volume += row.Length;
        search.Effort.Spend(SortedRow.StepsToFind(row, position) + ((long)StepsPerEdge * found.Length) + Effort.StepsPerVertex);
    }
}
