using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local;

/// <param name="Alpha">The most neighbours that an outsider has in the set.</param>
/// <param name="Beta">The fewest that a member has, counting itself.</param>
/// <param name="Valid">Whether the set is connected and β − α is at least the gap asked for.</param>
public readonly record struct AlphaBetaFigures(int Alpha, int Beta, bool Valid);

/// <summary>
/// (α, β)-communities by swapping (Suwajanakorn, "Alpha-Beta Community", 2010).
/// <para>Objective: a set whose least attached member (β, counting itself) is better attached than any outsider (α).
/// Swap the best outsiders, A, for the weakest members, B, while that adds inner edges; then add from A, and repeat.</para>
/// <para>Guarantees: a complete answer is connected, holds the seeds and has β − α ≥ gap. Seeds are never swapped out,
/// so an attempt can fail; other starts and smaller sizes follow, then a maximal clique, which always serves one seed
/// at a gap of 1.</para>
/// <para>Cost: the row of each vertex that is swapped or added, over a number of attempts that grows with the logarithm
/// of the size. A hub's row is only probed, unless a vertex that is next to nothing but such hubs could be in A.</para>
/// </summary>
public sealed class AlphaBetaSearch
{
    private const int StartsPerSize = 3;

    // An attempt that has grown this far beyond its size is heading for the whole component, which says nothing about the seeds.
    private const int GrowthAllowed = 3;

    private readonly GrowingSet _set = new(probesHubs: true);
    private readonly RankedSet _ranked;
    private readonly SeedConnector _connector = new();
    private readonly Marks _marks = new();
    private readonly List<int> _verticesToLoad = [];
    private readonly List<int> _connectors = [];
    private readonly List<int> _firstChoices = [];
    private int _gap;
    private bool _hitSizeLimit;

    // A seed's degree bounds β, so no answer has a higher α than this.
    private int _highestAlpha;

    public AlphaBetaSearch() => _ranked = new(_set);

    private int Alpha => _ranked.Best.Links;

    private int Beta => (_ranked.Seeds.Count == 0 ? _ranked.Movable.Lowest : _ranked.LeastLinksInside) + 1;

    private bool HasGap => Beta - Alpha >= _gap;

    public async ValueTask<Found<AlphaBetaFigures>> RunAsync(Search search, int size, int gap)
    {
        _gap = gap;
        _hitSizeLimit = false;
        await _set.StartAsync(search);
        _highestAlpha = search.Seeds.Min(seed => search.Graph.Neighbours(seed).Length) + 1 - gap;
        Ending joined = _highestAlpha >= 0 ? await _connector.ConnectAsync(_set, long.MaxValue) : Ending.NotFound;
        if (joined != Ending.Complete)
        {
            return Fail(joined);
        }

        _connectors.Clear();
        _connectors.AddRange(_set.Members[search.Seeds.Length..]);
        await RankFirstChoicesAsync();

        // The clique is cheap, and comes first so that there is an answer in hand when the effort runs out.
        Found<AlphaBetaFigures>? clique = await GrowCliqueAsync() ? Answer() : null;
        if (await TryAllSizesAsync(Math.Max(size, _set.Search.Seeds.Length + _connectors.Count)))
        {
            return Answer();
        }

        if (clique is { } found)
        {
            return search.Effort.Exhausted || _hitSizeLimit ? found with { Ending = Ending.LimitReached } : found;
        }

        // The last resort may grow freely, at worst to the whole component, which has no outsiders.
        if (await TryAsync(size, start: 0, largest: int.MaxValue))
        {
            return Answer();
        }

        return Fail(search.Effort.Exhausted || _hitSizeLimit ? Ending.LimitReached : Ending.NotFound);
    }

    /// <summary>
    /// The source's algorithm from any set, with no seed to keep. The answer need not be connected, and is empty if
    /// there is none.
    /// </summary>
    /// <param name="search">Has no seeds.</param>
    public async ValueTask<int[]> RunFromAsync(int[] start, Search search, int gap)
    {
        _gap = gap;
        _highestAlpha = search.Graph.VertexCount;
        await _set.StartAsync(search);
        await search.Graph.LoadRowsAsync(start);
        Array.ForEach(start, vertex => _set.Add(_set.SlotOf(vertex)));
        _ranked.Rebuild();
        return await SettleAsync(GrowthAllowed * start.Length) ? _set.SortedVertices() : [];
    }

    private async ValueTask<bool> TryAllSizesAsync(int wanted)
    {
        int smallest = _set.Search.Seeds.Length + _connectors.Count;
        wanted = Math.Min(wanted, _set.Search.Graph.VertexCount);
        _hitSizeLimit |= wanted > _set.Search.MaxSize;
        wanted = Math.Min(wanted, _set.Search.MaxSize);
        for (int size = wanted; size >= smallest && !_set.Search.Effort.Exhausted; size -= Math.Max(1, size / 4))
        {
            for (int start = 0; start < StartsPerSize; start++)
            {
                if (await TryAsync(size, start, GrowthAllowed * wanted))
                {
                    return true;
                }
            }

            if (await TryPeelingAsync(size))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The source's algorithm from one start.</summary>
    private async ValueTask<bool> TryAsync(int size, int start, int largest)
    {
        await GrowGreedilyAsync(size, start);
        return await SettleAsync(largest) && TryKeepSeedsPiece();
    }

    /// <summary>Swaps and adds until the gap opens. False if it does not.</summary>
    private async ValueTask<bool> SettleAsync(int largest)
    {
        Search search = _set.Search;
        while (!HasGap && Alpha > 0 && !search.Effort.Exhausted)
        {
            if (FindSwap() is (int entering, int leaving))
            {
                _ranked.Remove(leaving);
                await _ranked.AddAsync(entering);
            }
            else if (_set.Count >= Math.Min(largest, search.MaxSize))
            {
                _hitSizeLimit |= _set.Count >= search.MaxSize;
                return false;
            }
            else if (largest < search.MaxSize && IsOutgrown(room: largest - _set.Count))
            {
                return false;
            }
            else
            {
                // Adding one of two adjacent vertices of A leaves the other alone in A, so the source's pairs and
                // triples follow in turn.
                await _ranked.AddAsync(await ChooseAdditionAsync());
            }
        }

        return HasGap;
    }

    /// <summary>
    /// Whether more outsiders have too many links for any answer than there is room to take in. Adding never lowers their links,
    /// so the attempt is given up rather than led through the rows of ever more hubs.
    /// </summary>
    private bool IsOutgrown(int room) => Alpha > _highestAlpha && _set.HasMoreOutsidersThan(room, leastLinks: _highestAlpha + 1);

    /// <summary>The source's existence proof: drop the weakest member until the gap opens.</summary>
    private async ValueTask<bool> TryPeelingAsync(int size)
    {
        await GrowGreedilyAsync(2 * size, start: 0);
        while (!HasGap && _ranked.Movable.Count > 0 && !_set.Search.Effort.Exhausted)
        {
            _ranked.Remove(Pick(_ranked.Movable[_ranked.Movable.Lowest]));
        }

        return 2 * _set.Count > size && TryKeepSeedsPiece();
    }

    private async ValueTask<bool> GrowCliqueAsync()
    {
        await GrowGreedilyAsync(0, start: 0);
        while (Alpha == _set.Count && _set.Count < _set.Search.MaxSize && !_set.Search.Effort.Exhausted)
        {
            await _ranked.AddAsync(Pick(_ranked.Best.Slots));
        }

        return HasGap;
    }

    /// <summary>Starts again from the joined seeds, and adds the outsider with most links until the set has this size.</summary>
    private async ValueTask GrowGreedilyAsync(int size, int start)
    {
        Search search = _set.Search;
        _set.ShrinkTo(search.Seeds.Length);
        _connectors.ForEach(_set.Add);
        _ranked.Rebuild();
        int joined = _set.Count;
        int wanted = Math.Min(size, search.MaxSize);
        while (_set.Count < wanted && Alpha > 0 && !search.Effort.Exhausted)
        {
            int next = _set.Count == joined ? _firstChoices[Math.Min(start, _firstChoices.Count - 1)] : Pick(_ranked.Best.Slots);
            await _ranked.AddAsync(next);
        }
    }

    /// <summary>
    /// Chooses the first vertex that each start adds to the joined seeds: of the best outsiders, those with the largest
    /// share of their neighbours next to the set.
    /// </summary>
    private async ValueTask RankFirstChoicesAsync()
    {
        _ranked.Rebuild();
        await LoadBestOutsidersAsync();
        _firstChoices.Clear();
        _firstChoices.AddRange(_ranked.Best.Slots.ToArray()
            .OrderByDescending(slot => (Nearness(slot), _set.TieBreak(slot)))
            .Take(StartsPerSize));
    }

    private double Nearness(int slot)
    {
        if (_set.Search.Effort.Exhausted)
        {
            return 0;
        }

        int near = _set.CountNeighboursNear(slot) - _set.Links(slot);
        return (double)near * near / _set.Row(slot).Length;
    }

    /// <summary>
    /// A pair from A and B whose exchange adds inner edges: any if α ≥ β + 1, and one that is not adjacent if α = β.
    /// </summary>
    private (int Entering, int Leaving)? FindSwap()
    {
        if (_ranked.Movable.Count == 0 || Alpha <= _ranked.Movable.Lowest)
        {
            return null;
        }

        ReadOnlySpan<int> best = _ranked.Best.Slots;
        ReadOnlySpan<int> weakest = _ranked.Movable[_ranked.Movable.Lowest];
        if (Alpha > _ranked.Movable.Lowest + 1)
        {
            return (Pick(best), Pick(weakest));
        }

        foreach (int leaving in weakest)
        {
            int entering = Pick(best, notNextTo: leaving);
            if (entering >= 0)
            {
                return (entering, leaving);
            }
        }

        return null;
    }

    /// <summary>
    /// Chooses from A. It prefers a neighbour of a weakest seed, and then a vertex with no neighbour in A, because
    /// adding that one does not raise α.
    /// </summary>
    private async ValueTask<int> ChooseAdditionAsync()
    {
        await LoadBestOutsidersAsync();
        bool seedIsWeakest = _ranked.Seeds.Count > 0 && _ranked.Seeds.Lowest < Beta;
        _marks.Reset(_set.Slots.Count, seedIsWeakest ? _set.Around(Pick(_ranked.Seeds[_ranked.Seeds.Lowest])) : []);
        int chosen = -1;
        (bool HelpsSeed, bool Finishes, uint TieBreak) chosenRank = default;
        foreach (int slot in _ranked.Best.Slots)
        {
            (bool HelpsSeed, bool Finishes, uint TieBreak) rank = (_marks[slot], true, _set.TieBreak(slot));
            rank.Finishes = rank.CompareTo(chosenRank) >= 0 && !HasNeighbourAmongBest(slot);
            if (rank.CompareTo(chosenRank) >= 0)
            {
                chosen = slot;
                chosenRank = rank;
            }
        }

        return chosen;
    }

    private ValueTask LoadBestOutsidersAsync()
    {
        _verticesToLoad.Clear();
        foreach (int slot in _ranked.Best.Slots)
        {
            _verticesToLoad.Add(_set.Slots[slot]);
        }

        return _set.Search.Graph.LoadRowsAsync(_verticesToLoad.AsSpan());
    }

    private bool HasNeighbourAmongBest(int slot)
    {
        ReadOnlySpan<int> row = _set.Row(slot);
        ReadOnlySpan<int> best = _ranked.Best.Slots;
        int alpha = Alpha;
        _set.Search.Effort.Spend(SortedRow.StepsToFind(row, best.Length) + Effort.StepsPerVertex);
        if (SortedRow.IsCheaperToProbe(row, best.Length))
        {
            return AnyIn(row, best);
        }

        foreach (int vertex in row)
        {
            int other = _set.Slots.Find(vertex);
            if (other >= 0 && _set.Links(other) == alpha && !_set.Contains(other))
            {
                return true;
            }
        }

        return false;
    }

    private bool AnyIn(ReadOnlySpan<int> row, ReadOnlySpan<int> slots)
    {
        foreach (int slot in slots)
        {
            if (SortedRow.PlaceOf(row, _set.Slots[slot]) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Breaks a tie among slots by their hashes. Returns −1 if all are next to the member named.</summary>
    private int Pick(ReadOnlySpan<int> tied, int? notNextTo = null)
    {
        ReadOnlySpan<int> barred = notNextTo is { } member ? _set.Row(member) : [];
        int chosen = -1;
        long chosenHash = -1;
        foreach (int slot in tied)
        {
            uint hash = _set.TieBreak(slot);
            if (hash > chosenHash && SortedRow.PlaceOf(barred, _set.Slots[slot]) < 0)
            {
                chosen = slot;
                chosenHash = hash;
            }
        }

        _set.Search.Effort.Spend(tied.Length);
        return chosen;
    }

    /// <summary>
    /// Cuts a set with the gap down to the piece with the seeds, which cannot narrow the gap. False if they lie in
    /// several.
    /// </summary>
    private bool TryKeepSeedsPiece()
    {
        if (!HasGap || !_set.TryKeepSeedsPiece())
        {
            return false;
        }

        _ranked.Rebuild();
        return true;
    }

    private Found<AlphaBetaFigures> Answer() =>
        new(_set.SortedVertices(), _hitSizeLimit ? Ending.LimitReached : Ending.Complete, new(Alpha, Beta, Valid: true));

    private Found<AlphaBetaFigures> Fail(Ending ending)
    {
        _set.ShrinkTo(_set.Search.Seeds.Length);
        _ranked.Rebuild();
        if (ending == Ending.NotFound)
        {
            return new([], ending, default);
        }

        return new(_set.Search.Seeds, ending, new(Alpha, Beta, Valid: TryKeepSeedsPiece()));
    }
}
