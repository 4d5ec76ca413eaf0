using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.Growth;

/// <summary>
/// Joins a set of seeds that falls into pieces, by short paths. One breadth-first search spreads from all seeds at once,
/// and where two pieces meet, the paths back to both are kept (Mehlhorn's Steiner tree heuristic, 1988).
/// </summary>
internal sealed class SeedConnector
{
    private readonly VertexIndex _reached = new();
    private readonly List<(int Parent, int Seed)> _origins = [];
    private readonly List<int> _pieceOfSeed = [];
    private readonly List<int> _paths = [];

    /// <summary>
    /// Adds connecting vertices to a set that holds only its seeds, unless that takes more than
    /// <paramref name="largest"/> members.
    /// </summary>
    public async ValueTask<Ending> ConnectAsync(GrowingSet set, long largest)
    {
        Search search = set.Search;
        int pieces = Start(search);
        for (int first = 0, depth = 0; pieces > 1; depth++)
        {
            int end = _reached.Count;
            long shortestJoined = search.Seeds.Length + (2L * depth);
            if (first == end || shortestJoined > largest)
            {
                return Ending.NotFound;
            }

            if (search.Effort.Exhausted || shortestJoined > search.MaxSize)
            {
                return Ending.LimitReached;
            }

            await search.Graph.LoadRowsAsync(_reached.Vertices[first..]);
            pieces = Spread(search, first, end, pieces);
            if (pieces > 1 && !search.Effort.Exhausted && IsSomePieceEnclosed(end))
            {
                return Ending.NotFound;
            }

            first = search.Effort.Exhausted ? first : end;
        }

        foreach (int vertex in _paths)
        {
            int slot = set.SlotOf(vertex);
            if (!set.Contains(slot))
            {
                await set.LoadAndAddAsync(slot);
            }
        }

        if (set.Count > largest)
        {
            return Ending.NotFound;
        }

        return set.Count > search.MaxSize ? Ending.LimitReached : Ending.Complete;
    }

    private int Start(Search search)
    {
        _reached.Clear();
        _origins.Clear();
        _pieceOfSeed.Clear();
        _paths.Clear();
        foreach (int seed in search.Seeds)
        {
            int slot = _reached.GetOrAdd(seed);
            _origins.Add((-1, slot));
            _pieceOfSeed.Add(slot);
        }

        // Seeds that touch are joined first, so that no path is spent on them.
        int pieces = search.Seeds.Length;
        for (int slot = 0; slot < search.Seeds.Length && pieces > 1; slot++)
        {
            foreach (int neighbour in search.Graph.Neighbours(search.Seeds[slot]))
            {
                int other = _reached.Find(neighbour);
                if (other >= 0 && TryJoin(slot, other))
                {
                    pieces--;
                }
            }
        }

        return pieces;
    }

    private int Spread(Search search, int first, int end, int pieces)
    {
        for (int slot = first; slot < end && pieces > 1 && !search.Effort.Exhausted; slot++)
        {
            int known = _reached.Count;
            ReadOnlySpan<int> row = search.Graph.Neighbours(_reached[slot]);
            foreach (int neighbour in row)
            {
                int other = _reached.GetOrAdd(neighbour);
                if (other == _origins.Count)
                {
                    _origins.Add((slot, _origins[slot].Seed));
                }
                else if (TryJoin(slot, other))
                {
                    pieces--;
                }
            }

            search.Effort.Spend((4L * row.Length) + ((long)(_reached.Count - known) * Effort.StepsPerVertex));
        }

        return pieces;
    }

    /// <summary>Whether a piece has no vertex left to spread from, so that it has filled its component.</summary>
    private bool IsSomePieceEnclosed(int frontier)
    {
        HashSet<int> enclosed = [.. Enumerable.Range(0, _pieceOfSeed.Count).Select(Piece)];
        for (int slot = frontier; slot < _reached.Count && enclosed.Count > 0; slot++)
        {
            enclosed.Remove(Piece(_origins[slot].Seed));
        }

        return enclosed.Count > 0;
    }

    private bool TryJoin(int slot, int other)
    {
        int piece = Piece(_origins[slot].Seed);
        int otherPiece = Piece(_origins[other].Seed);
        if (piece == otherPiece)
        {
            return false;
        }

        _pieceOfSeed[piece] = otherPiece;
        KeepPathFrom(slot);
        KeepPathFrom(other);
        return true;
    }

    private void KeepPathFrom(int slot)
    {
        for (; _origins[slot].Parent >= 0; slot = _origins[slot].Parent)
        {
            _paths.Add(_reached[slot]);
        }
    }

    private int Piece(int seed)
    {
        while (_pieceOfSeed[seed] != seed)
        {
            // Pointing at the grandparent halves the path for later calls.
            _pieceOfSeed[seed] = _pieceOfSeed[_pieceOfSeed[seed]];
            seed = _pieceOfSeed[seed];
        }

        return seed;
    }
}
