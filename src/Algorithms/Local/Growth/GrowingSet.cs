using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.Growth;

/// <summary>
/// The set that a search grows, with its shell. Every vertex that is or was next to a member gets a slot, which is a small
/// number that indexes the search's own arrays, and a count of its links, which are its edges into the set.
/// The seeds take the first slots.
/// </summary>
internal sealed class GrowingSet
{
    private const int Outside = -1;

    private readonly SlotLists _neighbourSlots = new();
    private readonly List<int> _members = [];
    private readonly List<int> _piece = [];
    private readonly Marks _reached = new();
    private int[] _links = new int[64];
    private int[] _positions = new int[64];
    private int _loadedSlots;

    /// <summary>Set by <see cref="StartAsync"/>.</summary>
    public Search Search { get; private set; } = null!;

    public VertexIndex Slots { get; } = new();

    /// <summary>The members' slots, in order of entry unless one has left.</summary>
    public ReadOnlySpan<int> Members => _members.AsSpan();

    public int Count => _members.Count;

    /// <summary>The number of edges with one end in the set.</summary>
    public long BoundaryEdges { get; private set; }

    /// <summary>Makes the set the seeds of a new search.</summary>
    public async ValueTask StartAsync(Search search)
    {
        Search = search;
        Slots.Clear();
        _neighbourSlots.Clear();
        _members.Clear();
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

    /// <summary>The slots of all neighbours of a present or former member.</summary>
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
        if (_neighbourSlots[slot].IsEmpty)
        {
            ReadOnlySpan<int> row = Row(slot);
            Span<int> slots = _neighbourSlots.Allocate(slot, row.Length);
            for (int i = 0; i < row.Length; i++)
            {
                slots[i] = Slots.GetOrAdd(row[i]);
            }

            AdoptNewSlots();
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
        ChangeLinks(slot, -1);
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

    private void ChangeLinks(int slot, int change)
    {
        ReadOnlySpan<int> neighbours = _neighbourSlots[slot];
        int[] links = _links;
        foreach (int neighbour in neighbours)
        {
            links[neighbour] += change;
        }

        BoundaryEdges += change * (neighbours.Length - (2L * links[slot]));
        Search.Effort.Spend(neighbours.Length + 1);
    }

    private void AdoptNewSlots()
    {
        int first = _neighbourSlots.Count;
        int added = Slots.Count - first;
        _neighbourSlots.Extend(Slots.Count);
        Scratch.Reserve(ref _links, Slots.Count);
        Scratch.Reserve(ref _positions, Slots.Count);
        _links.AsSpan(first, added).Clear();
        _positions.AsSpan(first, added).Fill(Outside);
        Search.Effort.Spend((long)added * Effort.StepsPerVertex);
    }
}
