using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.QuasiCliques;

/// <summary>
/// Every vertex that a quasi-clique with the seeds and a size in some range could hold, as a bit matrix with the seeds
/// first.
/// </summary>
internal sealed class Region
{
    /// <summary>The matrix of this many takes 8 MB.</summary>
    private const int MostVertices = 8192;
    private const int MostWorthThinning = 16 * MostVertices;

    private readonly List<int> _vertices = [];
    private readonly List<int> _layer = [];
    private readonly List<int> _hubs = [];
    private readonly VertexIndex _index = new();
    private int[] _links = new int[64];
    private int[] _found = new int[64];

    public BitMatrix Matrix { get; } = new();

    public ReadOnlySpan<int> Vertices => _vertices.AsSpan();

    /// <summary>False if the region is too large or the effort ran out. The seeds' rows must be loaded.</summary>
    /// <param name="mostHops">With fewer than the sizes allow, the region is only a part, and good for finding answers
    /// but not for proofs.</param>
    public async ValueTask<bool> TryGatherAsync(
        Search search, MajorityRule rule, int smallest, int largest, int mostHops = int.MaxValue)
    {
        // A connected set of s members with k neighbours each has a diameter below 3s/(k + 1) (Erdős, Pach, Pollack and
        // Tuza, 1989). From α = ½ on it is 2, and two members that are not adjacent share 2k − s + 2 neighbours.
        int needed = rule.Needed(smallest);
        long hops = rule.ImpliesTwoHops ? 2 : Math.Min(largest - needed, rule.LargestFor(3));
        long shared = rule.ImpliesTwoHops ? (2L * needed) - Math.Min(largest, rule.LargestFor(needed)) + 2 : 1;
        if (!await TrySpreadAsync(search, needed, Math.Min(hops, mostHops), shared))
        {
            return false;
        }

        // Thinning by rows is slow, so it goes on only while the region is large and a round drops a fair share of it.
        bool worthwhile = true;
        while (worthwhile && _vertices.Count > MostVertices / 2 && !search.Effort.Exhausted)
        {
            int before = _vertices.Count;
            DropWeak(search, needed);
            worthwhile = _vertices.Count < before - (before / 16);
        }

        if (_vertices.Count > MostVertices || search.Effort.Exhausted)
        {
            return false;
        }

        Reindex();
        Matrix.Reset(_vertices.Count);
        for (int i = 0; i < _vertices.Count && !search.Effort.Exhausted; i++)
        {
            // Each edge is looked for only in the row of its higher end.
            ReadOnlySpan<int> row = search.Graph.Neighbours(_vertices[i]);
            search.Effort.Spend(Effort.StepsPerVertex);
            foreach (int neighbour in FindSlots(search, row[..~row.BinarySearch(_vertices[i])]))
            {
                Matrix.Link(i, neighbour);
            }
        }

        return !search.Effort.Exhausted;
    }

    /// <summary>
    /// Spreads from one seed through vertices of enough degree. Beyond its neighbours, each needs so many links to the
    /// layer before.
    /// </summary>
    private async ValueTask<bool> TrySpreadAsync(Search search, int needed, long hops, long shared)
    {
        int centre = search.Seeds.MinBy(seed => search.Graph.Neighbours(seed).Length);
        _index.Clear();
        _vertices.Clear();
        _vertices.AddRange(search.Seeds);
        _layer.Clear();
        _layer.Add(centre);
        _index.GetOrAdd(centre);
        for (int hop = 1; hop <= hops && _layer.Count > 0; hop++)
        {
            int first = _index.Count;
            if (!TryCountLinksFromLayer(search, hop == 1 ? 1 : shared))
            {
                return false;
            }

            _layer.Clear();
            for (int slot = first; slot < _index.Count; slot++)
            {
                if (hop == 1 || _links[slot] >= shared)
                {
                    _layer.Add(_index[slot]);
                }
            }

            if (_vertices.Count + _layer.Count > MostWorthThinning)
            {
                return false;
            }

            await search.Graph.LoadRowsAsync(_layer.AsSpan());
            _layer.RemoveAll(vertex => search.Graph.Neighbours(vertex).Length < needed);
            _vertices.AddRange(_layer.Where(vertex => Array.BinarySearch(search.Seeds, vertex) < 0));
        }

        return true;
    }

    /// <summary>A vertex with so many links has one from outside the longest rows, so those need only be probed.</summary>
    private bool TryCountLinksFromLayer(Search search, long leastLinks)
    {
        SetHubsAside(search.Graph, leastLinks - 1);
        foreach (int vertex in _layer.AsSpan())
        {
            ReadOnlySpan<int> row = search.Graph.Neighbours(vertex);
            int known = _index.Count;
            Scratch.Reserve(ref _links, known + row.Length);
            _links.AsSpan(known, row.Length).Clear();
            foreach (int neighbour in row)
            {
                _links[_index.GetOrAdd(neighbour)]++;
            }

            search.Effort.Spend((2L * row.Length) + (2L * Effort.StepsPerVertex * (_index.Count - known)));
            if (search.Effort.Exhausted)
            {
                return false;
            }
        }

        foreach (int hub in _hubs.AsSpan())
        {
            foreach (int neighbour in FindSlots(search, search.Graph.Neighbours(hub)))
            {
                _links[neighbour]++;
            }
        }

        return true;
    }

    private void SetHubsAside(IGraphView graph, long most)
    {
        _hubs.Clear();
        _hubs.AddRange(_layer
            .Where(vertex => SortedRow.IsLong(graph.Neighbours(vertex)))
            .OrderByDescending(vertex => graph.Neighbours(vertex).Length)
            .Take(int.CreateSaturating(most)));
        _hubs.ForEach(hub => _layer.Remove(hub));
    }

    private void DropWeak(Search search, int needed)
    {
        Reindex();
        int kept = search.Seeds.Length;
        for (int i = kept; i < _vertices.Count; i++)
        {
            int vertex = _vertices[i];
            if (search.Effort.Exhausted || HasNeighbours(search, vertex, needed))
            {
                _vertices[kept++] = vertex;
            }
        }

        _vertices.RemoveRange(kept, _vertices.Count - kept);
    }

    private void Reindex()
    {
        _index.Clear();
        _vertices.ForEach(vertex => _index.GetOrAdd(vertex));
    }

    /// <summary>Reads only as much of the row as it takes to find so many neighbours in the region.</summary>
    private bool HasNeighbours(Search search, int vertex, int needed)
    {
        ReadOnlySpan<int> rest = search.Graph.Neighbours(vertex);
        search.Effort.Spend(Effort.StepsPerVertex);
        for (int length = needed; needed > 0 && needed <= rest.Length; length *= 2)
        {
            length = Math.Min(length, rest.Length);
            needed -= FindSlots(search, rest[..length]).Length;
            rest = rest[length..];
        }

        return needed <= 0;
    }

    private ReadOnlySpan<int> FindSlots(Search search, ReadOnlySpan<int> row)
    {
        search.Effort.Spend(2L * SortedRow.StepsToFind(row, _index.Count));
        return SortedRow.FindSlots(row, _index, _index.Count, ref _found);
    }
}
