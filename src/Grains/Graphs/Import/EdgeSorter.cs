using Coterie.Formats;

namespace Coterie.Grains.Graphs;

/// <summary>
/// Takes a file's edges in any order, and gives back each vertex's row. Memory grows with the vertices only:
/// edges wait on disk, are dealt out to parts that cover a range of vertices each, and are sorted a part at a time.
/// </summary>
internal sealed class EdgeSorter : IGraphSink, IDisposable
{
    private const int SmallestPart = 1 << 19;
    private const int MostParts = 2048;
    private const int MostArcsOfVertex = 1 << 27;

    private readonly SpillFile _readSpill;
    private readonly SpillFile _partSpill;
    private readonly ArcLog _edges;
    private readonly List<(int First, int End, ArcLog Arcs)> _parts = [];
    private int[] _arcCounts = [];

    public EdgeSorter(string? scratch)
    {
        (_readSpill, _partSpill) = (new(scratch), new(scratch));
        _edges = new(_readSpill, bufferWords: 1 << 15);
    }

    public NameTable Names { get; } = new();

    /// <summary>The edges that were kept, with their repeats.</summary>
    public long Edges => _edges.Count;

    public long SelfLoops { get; private set; }

    public long ZeroWeights { get; private set; }

    public int AddVertex(ReadOnlySpan<byte> name) => Names.Intern(name);

    public void AddEdge(int source, int target, double weight)
    {
        if (source == target)
        {
            SelfLoops++;
        }
        else if (weight == 0)
        {
            ZeroWeights++;
        }
        else
        {
            _edges.Add(source, target, weight);
        }
    }

    /// <summary>Numbers the vertices and deals out the edges, once from each end.</summary>
    public void Deal(Action<double> report)
    {
        Names.Sort();
        CountArcs(report);
        ArcLog[] partOf = CutParts();
        long done = 0;
        foreach (ArcRun run in _edges.Read())
        {
            foreach ((int source, int target, double weight) in run)
            {
                int from = Names.VertexOf(source), to = Names.VertexOf(target);
                partOf[from].Add(from, to, weight);
                partOf[to].Add(to, from, weight);
                done++;
            }

            report(0.5 + (0.5 * done / Math.Max(1, Edges)));
        }

        _readSpill.Dispose();
    }

    /// <summary>After <see cref="Deal"/>, all rows in order, a part at a time. Each part is good until the next.</summary>
    public IEnumerable<SortedRows> Sort(bool weighted)
    {
        SortedRows rows = new(weighted);
        foreach ((int first, int end, ArcLog arcs) in _parts)
        {
            rows.Load(first, _arcCounts.AsSpan(first..end), arcs);
            yield return rows;
        }
    }

    public void Dispose()
    {
        _readSpill.Dispose();
        _partSpill.Dispose();
    }

    private void CountArcs(Action<double> report)
    {
        int[] counts = _arcCounts = new int[Names.Sorted.Length];
        long done = 0;
        foreach (ArcRun run in _edges.Read())
        {
            foreach ((int source, int target, _) in run)
            {
                if (Math.Max(++counts[Names.VertexOf(source)], ++counts[Names.VertexOf(target)]) > MostArcsOfVertex)
                {
                    throw new CoterieException(ErrorCodes.LimitExceeded, $"A vertex is named in more than {MostArcsOfVertex:N0} edges, the most that can be sorted.");
                }

                done++;
            }

            report(0.5 * done / Math.Max(1, Edges));
        }
    }

    private ArcLog[] CutParts()
    {
        long partSize = Math.Max(SmallestPart, 2 * Edges / MostParts);
        ArcLog[] partOf = new ArcLog[_arcCounts.Length];
        for (int first = 0, end = 0; first < partOf.Length; first = end)
        {
            for (long arcs = 0; end < partOf.Length && arcs < partSize; end++)
            {
                arcs += _arcCounts[end] + 1;
            }

            _parts.Add((first, end, new(_partSpill, bufferWords: 1 << 12)));
            partOf.AsSpan(first..end).Fill(_parts[^1].Arcs);
        }

        return partOf;
    }
}
