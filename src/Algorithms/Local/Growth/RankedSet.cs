using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.Growth;

/// <summary>
/// A <see cref="GrowingSet"/> whose members stay sorted by their links, and whose best outsiders stay known, as vertices come and go.
/// </summary>
internal sealed class RankedSet(GrowingSet set)
{
    private const int StepsPerMove = 4;

    private readonly List<int> _adjacentMembers = [];
    private readonly List<int> _adjacentVertices = [];

    public BestOutsiders Best { get; } = new(set);

    public Buckets Seeds { get; } = new();

    /// <summary>The members that are not seeds.</summary>
    public Buckets Movable { get; } = new();

    /// <summary>The fewest links that a member has.</summary>
    public int LeastLinksInside => Movable.Count == 0 ? Seeds.Lowest : Math.Min(Seeds.Lowest, Movable.Lowest);

    /// <summary>Ranks the set as it is now.</summary>
    public void Rebuild()
    {
        Best.Rebuild();
        Seeds.Clear();
        Movable.Clear();
        foreach (int member in set.Members)
        {
            RankAround(member);
        }
    }

    public async ValueTask AddAsync(int slot)
    {
        await set.LoadAndAddAsync(slot);
        Best.NoteAdded(slot);
        RankAround(slot);
    }

    public void Remove(int slot)
    {
        set.Remove(slot);
        Movable.Remove(slot);
        Best.NoteRemoved(slot);
        RankAround(slot);
    }

    /// <summary>Ranks the vertex and the members next to it. They go in the order of its row, which later settles ties.</summary>
    private void RankAround(int slot)
    {
        Rank(slot);
        ReadOnlySpan<int> row = set.Row(slot);
        bool probe = !set.IsRead(slot) || SortedRow.IsCheaperToProbe(row, set.Count);
        foreach (int neighbour in probe ? FindMembersIn(row) : set.Around(slot))
        {
            Rank(neighbour);
        }

        set.Search.Effort.Spend(SortedRow.StepsToFind(row, set.Count) + ((long)StepsPerMove * set.Links(slot)));
    }

    private ReadOnlySpan<int> FindMembersIn(ReadOnlySpan<int> row)
    {
        _adjacentMembers.Clear();
        _adjacentVertices.Clear();
        foreach (int member in set.Members)
        {
            if (SortedRow.PlaceOf(row, set.Slots[member]) >= 0)
            {
                _adjacentMembers.Add(member);
                _adjacentVertices.Add(set.Slots[member]);
            }
        }

        _adjacentVertices.AsSpan().Sort(_adjacentMembers.AsSpan());
        return _adjacentMembers.AsSpan();
    }

    private void Rank(int slot)
    {
        if (set.Contains(slot))
        {
            (set.IsSeed(slot) ? Seeds : Movable).Set(slot, set.Links(slot));
        }
    }
}
