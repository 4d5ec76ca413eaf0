using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.Growth;

/// <summary>A <see cref="GrowingSet"/> whose members and shell stay sorted by their links as vertices come and go.</summary>
internal sealed class RankedSet(GrowingSet set)
{
    private const int StepsPerMove = 4;

    /// <summary>The outsiders that have a link.</summary>
    public Buckets Shell { get; } = new();

    public Buckets Seeds { get; } = new();

    /// <summary>The members that are not seeds.</summary>
    public Buckets Movable { get; } = new();

    /// <summary>The most links that an outsider has.</summary>
    public int MostLinksOutside => Shell.Count == 0 ? 0 : Shell.Highest;

    /// <summary>The fewest links that a member has.</summary>
    public int LeastLinksInside => Movable.Count == 0 ? Seeds.Lowest : Math.Min(Seeds.Lowest, Movable.Lowest);

    /// <summary>Ranks the set as it is now.</summary>
    public void Rebuild()
    {
        Shell.Clear();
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
        Shell.Remove(slot);
        RankAround(slot);
    }

    public void Remove(int slot)
    {
        set.Remove(slot);
        Movable.Remove(slot);
        RankAround(slot);
    }

    private void RankAround(int slot)
    {
        Rank(slot);
        foreach (int neighbour in set.Around(slot))
        {
            Rank(neighbour);
        }

        set.Search.Effort.Spend((long)StepsPerMove * set.Around(slot).Length);
    }

    private void Rank(int slot)
    {
        int links = set.Links(slot);
        if (set.Contains(slot))
        {
            (set.IsSeed(slot) ? Seeds : Movable).Set(slot, links);
        }
        else if (links > 0)
        {
            Shell.Set(slot, links);
        }
        else
        {
            Shell.Remove(slot);
        }
    }
}
