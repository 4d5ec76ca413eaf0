using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Cliques;

/// <summary>Takes the counts of one thread's cliques.</summary>
internal interface ICliqueSink
{
    void AddToVertex(int vertex, long cliques);

    void AddToEdge(int first, int second, long cliques);

    /// <summary>Called every so often, also when there are none. It may throw to end the search.</summary>
    void AddToTotal(long cliques);
}

/// <summary>
/// Counts the maximal cliques of three or more whose first vertex, by degree, is a given root (Bron and Kerbosch, 1973,
/// with the pivot of Tomita, Tanaka and Takahashi, 2006). No clique is listed: a branch returns how many it holds, and
/// they all share the vertices above it. One thread owns it.
/// </summary>
/// <param name="turns">If given, only the cliques that stay in a clique kernel count: see <see cref="Centres"/>.</param>
internal sealed class BronKerbosch(int[] degrees, int[]? turns, ICliqueSink sink)
{
    private const int StepsPerReport = 1 << 13;
    private const int RowWorthSearching = 16;
    private const int FilterBits = 1 << 15;

    // Vertices are ordered by degree, and "later" means after the root in that order. The root's neighbours have slots,
    // the later ones first. This holds one more than a vertex's slot, or 0 if it has none.
    private readonly int[] _slotOf = LargeArrays.Cleared<int>(degrees.Length);

    // A bit for the low bits of each vertex that has a slot. It fits the processor's cache and spares most reads of _slotOf.
    private readonly ulong[] _filter = new ulong[FilterBits >> 6];
    private int[] _vertices = [];
    private int[] _path = [];
    private ulong[] _rows = [];
    private ulong[] _sets = [];

    // A square table over the later slots. Cells (i, j) and (j, i) together count the cliques that hold both slots, and
    // cell (i, i) counts those that hold slot i. It is all 0 between roots.
    private long[] _pairs = [];
    private int _later;
    private int _laterWords;
    private int _allWords;
    private int _steps;
    private long _unreported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLater(int vertex, int root) => ((long)degrees[vertex] << 32) + vertex > ((long)degrees[root] << 32) + root;

    /// <summary>The rows of the root and of its later neighbours must be loaded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(IGraphView graph, int root)
    {
        ReadOnlySpan<int> neighbours = graph.Neighbours(root);
        Scratch.Reserve(ref _vertices, neighbours.Length);
        _later = 0;
        int earlier = neighbours.Length;
        foreach (int neighbour in neighbours)
        {
            int slot = IsLater(neighbour, root) ? _later++ : --earlier;
            _vertices[slot] = neighbour;
        }

        if (_later < 2 || (_later > 64 && IsExtendedByEarlier(graph, _vertices.AsSpan(_later..neighbours.Length))))
        {
            return;
        }

        _laterWords = (_later + 63) >> 6;
        _allWords = (neighbours.Length + 63) >> 6;
        FillRows(graph, _vertices.AsSpan(0, neighbours.Length));
        Scratch.Reserve(ref _path, _later);
        Scratch.Reserve(ref _pairs, checked(_later * _later));
        Scratch.Reserve(ref _sets, (_later + 1) * ((2 * _laterWords) + _allWords));
        Candidates(0).Clear();
        Candidates(0).IncludeFirst(_later);
        Excluded(0).Clear();
        Excluded(0).IncludeFirst(neighbours.Length);
        Bits.Subtract(Excluded(0), Candidates(0), Excluded(0)[.._laterWords]);
        long cliques = Expand(0, turns?[root] ?? 0);
        if (cliques > 0)
        {
            sink.AddToVertex(root, cliques);
            FlushCounts(root);
        }
    }

    /// <summary>Tells the sink of the cliques that it has not heard of yet.</summary>
    public void Report()
    {
        sink.AddToTotal(_unreported);
        _steps = 0;
        _unreported = 0;
    }

    /// <summary>A later slot's row covers all slots, and an earlier one's only the later ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> RowOf(int slot) =>
        slot < _later
            ? _rows.AsSpan(slot * _allWords, _allWords)
            : _rows.AsSpan((_later * _allWords) + ((slot - _later) * _laterWords), _laterWords);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> Candidates(int depth) => _sets.AsSpan(depth * ((2 * _laterWords) + _allWords), _laterWords);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> Branches(int depth) => _sets.AsSpan((depth * ((2 * _laterWords) + _allWords)) + _laterWords, _laterWords);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> Excluded(int depth) =>
        _sets.AsSpan((depth * ((2 * _laterWords) + _allWords)) + (2 * _laterWords), _allWords);

    /// <summary>
    /// Whether the last of the earlier neighbours is linked to all later ones, so that the root begins no maximal clique.
    /// In a clique of thousands that holds for all roots but one, and spares each a table of all the others.
    /// </summary>
    private bool IsExtendedByEarlier(IGraphView graph, ReadOnlySpan<int> earlier)
    {
        int last = -1;
        int adjacent = 0;
        foreach (int vertex in earlier)
        {
            last = last < 0 || IsLater(vertex, last) ? vertex : last;
        }

        while (adjacent < _later && graph.Neighbours(_vertices[adjacent]).BinarySearch(last) >= 0)
        {
            adjacent++;
        }

        return adjacent == _later;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRows(IGraphView graph, ReadOnlySpan<int> vertices)
    {
        Scratch.Zeroed(ref _rows, checked((_later * _allWords) + ((vertices.Length - _later) * _laterWords)));
        foreach (int vertex in vertices[.._later])
        {
            Prefetch.Row(graph.Neighbours(vertex));
        }

        int[] slotOf = _slotOf;
        Span<ulong> filter = _filter;
        for (int slot = 0; slot < vertices.Length; slot++)
        {
            slotOf[vertices[slot]] = slot + 1;
            filter.Include(vertices[slot] & (FilterBits - 1));
        }

        for (int slot = 0; slot < _later; slot++)
        {
            // A hub's row is searched and not read, or each of its neighbours would pay for all the others.
            ReadOnlySpan<int> row = graph.Neighbours(vertices[slot]);
            bool searches = row.Length / RowWorthSearching > vertices.Length;
            foreach (int vertex in searches ? vertices : row)
            {
                if (!filter.Has(vertex & (FilterBits - 1)))
                {
                    continue;
                }

                int other = slotOf[vertex] - 1;
                if (other > slot && (!searches || row.BinarySearch(vertex) >= 0))
                {
                    RowOf(slot).Include(other);
                    RowOf(other).Include(slot);
                }
            }
        }

        foreach (int vertex in vertices)
        {
            slotOf[vertex] = 0;
            filter[(vertex & (FilterBits - 1)) >> 6] = 0;
        }
    }

    /// <summary>
    /// The number of cliques that hold the root and the path, take the rest from the candidates, and that no excluded
    /// slot extends.
    /// </summary>
    /// <param name="turn">That of the root and the path together.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Expand(int depth, int turn)
    {
        _steps++;
        if (_steps == StepsPerReport)
        {
            Report();
        }

        if (depth % 64 == 63)
        {
            // A clique too large for the stack must fail its job, and not the silo.
            RuntimeHelpers.EnsureSufficientExecutionStack();
        }

        Span<ulong> candidates = Candidates(depth);
        Span<ulong> excluded = Excluded(depth);
        Span<ulong> branches = Branches(depth);
        int count = Bits.CountCommon(candidates, candidates);
        if (count == 0)
        {
            bool counts = depth >= 2 && (turns is null || Centres.IsCentre(turn));
            int found = counts && Bits.CountCommon(excluded, excluded) == 0 ? 1 : 0;
            _unreported += found;
            return found;
        }

        (int pivot, int most) = ChoosePivot(excluded, candidates, (-1, -1), count);
        if (most == count)
        {
            return 0;
        }

        pivot = ChoosePivot(candidates, candidates, (pivot, most), count - 1).Slot;
        Bits.Subtract(candidates, RowOf(pivot), branches);
        long total = 0;
        foreach (int slot in Bits.Members(branches))
        {
            int together = turns is null ? 0 : Centres.Combine(turn, turns[_vertices[slot]]);
            if (together >= 0)
            {
                Bits.Intersect(candidates, RowOf(slot), Candidates(depth + 1));
                Bits.Intersect(excluded, RowOf(slot), Excluded(depth + 1));
                _path[depth] = slot;
                long cliques = Expand(depth + 1, together);
                if (cliques > 0)
                {
                    Span<long> pairs = _pairs.AsSpan(slot * _later, _later);
                    foreach (int above in _path.AsSpan(0, depth + 1))
                    {
                        pairs[above] += cliques;
                    }

                    total += cliques;
                }
            }

            candidates.Exclude(slot);
            excluded.Include(slot);
        }

        return total;
    }

    /// <summary>The slot with the most neighbours among the candidates, or the first with enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Slot, int Neighbours) ChoosePivot(
        ReadOnlySpan<ulong> among, ReadOnlySpan<ulong> candidates, (int Slot, int Neighbours) best, int enough)
    {
        for (Bits.CommonBits slots = Bits.Members(among); best.Neighbours < enough && slots.MoveNext();)
        {
            int neighbours = Bits.CountCommon(candidates, RowOf(slots.Current));
            best = neighbours > best.Neighbours ? (slots.Current, neighbours) : best;
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FlushCounts(int root)
    {
        for (int slot = 0; slot < _later; slot++)
        {
            long cliques = Take(slot, slot);
            if (cliques == 0)
            {
                continue;
            }

            sink.AddToVertex(_vertices[slot], cliques);
            sink.AddToEdge(root, _vertices[slot], cliques);
            foreach (int other in Bits.Members(RowOf(slot)[..((slot >> 6) + 1)]))
            {
                long shared = other < slot ? Take(slot, other) + Take(other, slot) : 0;
                if (shared > 0)
                {
                    sink.AddToEdge(_vertices[other], _vertices[slot], shared);
                }
            }
        }

        long Take(int row, int column)
        {
            long cliques = _pairs[(row * _later) + column];
            _pairs[(row * _later) + column] = 0;
            return cliques;
        }
    }
}
