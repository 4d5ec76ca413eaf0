using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.Growth;

/// <summary>
/// The set that a search grows, with its shell. Every vertex that is or was next to a member gets a slot, which is a small
/// number that indexes the search's own arrays, and a count of its links, which are its edges into the set.
/// The seeds take the first slots.
/// </summary>
/// <param name="probesHubs">
/// Whether a hub may enter without its row being read. The row is then only probed for the vertices that have a slot, so
/// their links are exact, but a vertex that is next to none but such hubs has no slot until <see cref="TryReveal"/> gives it one.
/// </param>
internal sealed class GrowingSet(bool probesHubs = false)
{
    /// <summary>A search through the links with vectors passes this many slots for one step of effort.</summary>
    public const int SlotsPerStep = 16;

    private const int Outside = -1;
    private const int AllSlots = int.MaxValue;

    private readonly SlotLists _neighbourSlots = new();
    private readonly List<int> _members = [];
    private readonly List<int> _piece = [];
    private readonly Marks _reached = new();
    private readonly List<int> _unreadMembers = [];
    private RowProgress[] _progress = new RowProgress[64];
    private int[] _found = new int[64];
    private int[] _links = new int[64];
    private int[] _positions = new int[64];
    private int _loadedSlots;

    /// <summary>Set by <see cref="StartAsync"/>.</summary>
    public Search Search { get; private set; } = null!;

    public VertexIndex Slots { get; } = new();

    /// <summary>The members' slots, in order of entry unless one has left.</summary>
    public ReadOnlySpan<int> Members => _members.AsSpan();

    public int Count => _members.Count;

    /// <summary>The links of each slot.</summary>
    public ReadOnlySpan<int> AllLinks => _links.AsSpan(0, Slots.Count);

    /// <summary>Whether every vertex next to a member has a slot.</summary>
    public bool KnowsWholeShell => _unreadMembers.Count == 0;

    /// <summary>The most links that a vertex without a slot can have: one to each unread member.</summary>
    public int MostHiddenLinks => _unreadMembers.Count;

    /// <summary>The number of edges with one end in the set.</summary>
    public long BoundaryEdges { get; private set; }

    /// <summary>Makes the set the seeds of a new search.</summary>
    public async ValueTask StartAsync(Search search)
    {
        Search = search;
        Slots.Clear();
        _neighbourSlots.Clear();
        _members.Clear();
        _unreadMembers.Clear();
        BoundaryEdges = 0;
        _loadedSlots = 0;
        foreach (int seed in search.Seeds)
        {
            SlotOf(seed);
        }

        await LoadKnownAsync();
        for (int slot = 0; slot < search.Seeds.Length; slot++)
        {
            Add(slot);
        }
    }

    public bool Contains(int slot) => _positions[slot] != Outside;

    public bool IsSeed(int slot) => slot < Search.Seeds.Length;

    /// <summary>How many neighbours the vertex has in the set.</summary>
    public int Links(int slot) => _links[slot];

    /// <summary>The vertex's neighbours in the graph. Its row must be loaded.</summary>
    public ReadOnlySpan<int> Row(int slot) => Search.Graph.Neighbours(Slots[slot]);

    /// <summary>Whether all neighbours of a member have slots.</summary>
    public bool IsRead(int slot) => _progress[slot].CheckedSlots == AllSlots;

    /// <summary>The slots of a member's neighbours: all of them if it is read, and otherwise those that have one.</summary>
    public ReadOnlySpan<int> Around(int slot) => _neighbourSlots[slot];

    public uint TieBreak(int slot) => Search.TieBreak(Slots[slot]);

    public int SlotOf(int vertex)
    {
        int slot = Slots.GetOrAdd(vertex);
        AdoptNewSlots();
        return slot;
    }

    /// <summary>Loads the row of every vertex that has a slot.</summary>
    public ValueTask LoadKnownAsync()
    {
        int first = _loadedSlots;
        _loadedSlots = Slots.Count;
        return Search.Graph.LoadRowsAsync(Slots.Vertices[first..]);
    }

    public async ValueTask LoadAndAddAsync(int slot)
    {
        await Search.Graph.LoadRowsAsync(Slots.Vertices.Slice(slot, 1));
        Add(slot);
    }

    /// <summary>Adds a vertex whose row is loaded.</summary>
    public void Add(int slot)
    {
        if (!IsRead(slot) && !TryLeaveUnread(slot))
        {
            Read(slot);
        }

        _positions[slot] = _members.Count;
        _members.Add(slot);
        ChangeLinks(slot, +1);
    }

    public void Remove(int slot)
    {
        _positions[_members[^1]] = _positions[slot];
        _members.RemoveUnordered(_positions[slot]);
        _positions[slot] = Outside;
        _unreadMembers.Remove(slot);
        ChangeLinks(slot, -1);
    }

    /// <summary>Takes a step towards a slot for every vertex with so many links, by reading a hub's row. False if all have one.</summary>
    public bool TryReveal(int leastLinks)
    {
        int shortest = -1;
        foreach (int hub in _unreadMembers.AsSpan())
        {
            if (IsOverdue(hub))
            {
                Read(hub);
                return true;
            }

            shortest = shortest < 0 || Row(hub).Length < Row(shortest).Length ? hub : shortest;
        }

        if (MostHiddenLinks < Math.Max(1, leastLinks))
        {
            return false;
        }

        Read(shortest);
        return true;
    }

    /// <summary>Counts the neighbours of a loaded vertex that have a slot or are next to a member.</summary>
    public int CountNeighboursNear(int slot)
    {
        ReadOnlySpan<int> row = Row(slot);
        for (int i = _unreadMembers.Count - 1; i >= 0; i--)
        {
            int hub = _unreadMembers[i];
            Charge(hub, (long)SortedRow.StepsPerProbe * row.Length);
            if (IsOverdue(hub))
            {
                Read(hub);
            }
        }

        int count = SortedRow.FindSlots(row, Slots, Slots.Count, ref _found).Length;
        Search.Effort.Spend(SortedRow.StepsToFind(row, Slots.Count) + Effort.StepsPerVertex);
        if (!KnowsWholeShell)
        {
            Search.Effort.Spend((long)SortedRow.StepsPerProbe * row.Length * _unreadMembers.Count);
            foreach (int vertex in row)
            {
                count += Slots.Find(vertex) < 0 && IsNextToUnreadMember(vertex) ? 1 : 0;
            }
        }

        return count;
    }

    /// <summary>Whether more than so many of the outsiders that have a slot have at least so many links.</summary>
    public bool HasMoreOutsidersThan(int count, int leastLinks)
    {
        int slot = 0;
        while (count >= 0)
        {
            int skipped = AllLinks[slot..].IndexOfAnyInRange(leastLinks, int.MaxValue);
            if (skipped < 0)
            {
                slot = Slots.Count;
                break;
            }

            count -= Contains(slot + skipped) ? 0 : 1;
            slot += skipped + 1;
        }

        Search.Effort.Spend(slot / SlotsPerStep);
        return count < 0;
    }

    /// <summary>Takes out the latest members until this many are left.</summary>
    public void ShrinkTo(int count)
    {
        while (Count > count)
        {
            Remove(_members[^1]);
        }
    }

    /// <summary>The fewest links that a member has.</summary>
    public int LeastLinks()
    {
        int least = int.MaxValue;
        foreach (int member in Members)
        {
            least = Math.Min(least, _links[member]);
        }

        Search.Effort.Spend(Count);
        return least;
    }

    /// <summary>
    /// Takes out the members that the seeds do not reach inside the set. False if the seeds lie in several pieces.
    /// </summary>
    public bool TryKeepSeedsPiece()
    {
        _reached.Reset(Slots.Count, [0]);
        _piece.Clear();
        _piece.Add(0);
        for (int next = 0; next < _piece.Count; next++)
        {
            ReadOnlySpan<int> neighbours = Around(_piece[next]);
            Search.Effort.Spend(neighbours.Length);
            foreach (int neighbour in neighbours)
            {
                if (Contains(neighbour) && !_reached[neighbour])
                {
                    _reached.Mark(neighbour);
                    _piece.Add(neighbour);
                }
            }
        }

        if (_piece.Count(IsSeed) < Search.Seeds.Length)
        {
            return false;
        }

        for (int position = Count - 1; position >= 0; position--)
        {
            if (!_reached[_members[position]])
            {
                Remove(_members[position]);
            }
        }

        return true;
    }

    public int[] SortedVertices()
    {
        int[] vertices = new int[Count];
        for (int i = 0; i < vertices.Length; i++)
        {
            vertices[i] = Slots[_members[i]];
        }

        Array.Sort(vertices);
        return vertices;
    }

    /// <summary>Probes the row of an entering hub. False if it is short or mostly known, and so is better read.</summary>
    private bool TryLeaveUnread(int slot)
    {
        if (!probesHubs || IsSeed(slot) || !SortedRow.IsLong(Row(slot)))
        {
            return false;
        }

        Probe(slot);
        if (Around(slot).Length > Row(slot).Length / 2)
        {
            return false;
        }

        _unreadMembers.Add(slot);
        return true;
    }

    /// <summary>Whether probing a hub's row has cost as much as reading it would.</summary>
    private bool IsOverdue(int hub) => _progress[hub].Steps > (long)Effort.StepsPerVertex * Row(hub).Length;

    private void Charge(int hub, long steps) => _progress[hub].Steps = int.CreateSaturating(_progress[hub].Steps + steps);

    private bool IsNextToUnreadMember(int vertex)
    {
        foreach (int hub in _unreadMembers.AsSpan())
        {
            if (SortedRow.PlaceOf(Row(hub), vertex) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives every neighbour a slot.</summary>
    private void Read(int slot)
    {
        int known = Slots.Count;
        ReadOnlySpan<int> row = Row(slot);
        Slots.GetOrAddAll(row, _neighbourSlots.Allocate(slot, row.Length));
        _progress[slot].CheckedSlots = AllSlots;
        _unreadMembers.Remove(slot);
        AdoptNewSlots();
        if (Contains(slot))
        {
            foreach (ref int links in _links.AsSpan(known..Slots.Count))
            {
                links++;
            }
        }
    }

    /// <summary>Looks in a hub's row for the vertices that have got slots since the last time.</summary>
    private void Probe(int hub)
    {
        int first = _progress[hub].CheckedSlots;
        int change = Contains(hub) ? 1 : 0;
        foreach (int neighbour in SortedRow.FindSlots(Row(hub), Slots, first, Slots.Count, ref _found))
        {
            _neighbourSlots.Add(hub, neighbour);
            _links[neighbour] += change;
        }

        int steps = SortedRow.StepsToFind(Row(hub), Slots.Count - first);
        _progress[hub].CheckedSlots = Slots.Count;
        Charge(hub, steps);
        Search.Effort.Spend(steps);
    }

    private void ChangeLinks(int slot, int change)
    {
        ReadOnlySpan<int> neighbours = _neighbourSlots[slot];
        int[] links = _links;
        foreach (int neighbour in neighbours)
        {
            links[neighbour] += change;
        }

        BoundaryEdges += change * (Row(slot).Length - (2L * links[slot]));
        Search.Effort.Spend(neighbours.Length + 1);
    }

    private void AdoptNewSlots()
    {
        int first = _neighbourSlots.Count;
        int added = Slots.Count - first;
        _neighbourSlots.Extend(Slots.Count);
        Scratch.Reserve(ref _links, Slots.Count);
        Scratch.Reserve(ref _positions, Slots.Count);
        Scratch.Reserve(ref _progress, Slots.Count);
        _links.AsSpan(first, added).Clear();
        _progress.AsSpan(first, added).Clear();
        _positions.AsSpan(first, added).Fill(Outside);
        Search.Effort.Spend((long)added * Effort.StepsPerVertex);
        foreach (int hub in _unreadMembers.AsSpan())
        {
            Probe(hub);
        }
    }

    /// <param name="CheckedSlots">How many of the first slots have been looked for in the row.</param>
    /// <param name="Steps">What probing the row has cost so far.</param>
    private record struct RowProgress(int CheckedSlots, int Steps);
}
