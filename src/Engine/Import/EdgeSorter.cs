using Coterie.Algorithms.Collections;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>
/// Takes a file's edges in any order, and gives back each vertex's row. Memory grows with the vertices only:
/// edges wait on disk, are dealt out to parts that cover a range of vertices each, and are sorted a part at a time.
/// </summary>
internal sealed class EdgeSorter : IGraphSink, IDisposable
{
    private const int SmallestPart = 1 << 18;
    private const int MostParts = 2048;
    private const int PartsAhead = 2;
    private const int WordsOfPart = 1 << 12;

    // Parts are cut between groups of 2⁶ vertices, which keeps the tables that every arc looks into small.
    private const int GroupBits = 6;
    private const int MostArcsOfGroup = 1 << 28;

    private readonly SpillFile _readSpill;
    private readonly SpillFile _partSpill;
    private readonly ArcLog _edges;
    private readonly List<(int First, int End, ArcLog Arcs)> _parts = [];

    /// <param name="reserve">Told of the memory for names before it is used.</param>
    public EdgeSorter(ScratchSpace scratch, Action<long>? reserve = null)
    {
        Names = new(reserve);
        _readSpill = new(scratch);
        _partSpill = new(scratch);
        _edges = new(_readSpill, bufferWords: 1 << 15);
    }

    public NameTable Names { get; }

    /// <summary>The edges that were kept, with their repeats.</summary>
    public long Edges => _edges.Count;

    public long SelfLoops { get; private set; }

    public long ZeroWeights { get; private set; }

    public int AddVertex(ReadOnlySpan<byte> name) => Names.Intern(name);

    public int AddVertex(long name) => Names.Intern(name);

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
        ArcLog[] partOf = CutParts(CountArcs(report));
        long done = 0;
        foreach (ArcRun run in _edges.Read())
        {
            foreach ((int source, int target, double weight) in run)
            {
                int from = Names.VertexOf(source);
                int to = Names.VertexOf(target);
                partOf[from >> GroupBits].Add(from, to, weight);
                partOf[to >> GroupBits].Add(to, from, weight);
                done++;
            }

            report(0.5 + (0.5 * done / Math.Max(1, Edges)));
        }

        _readSpill.Dispose();
    }

    /// <summary>
    /// After <see cref="Deal"/>, the memory that sorting the rows takes. A row may be as long as its part, and is
    /// copied as it is stored.
    /// </summary>
    public long MemoryToSort(bool weighted)
    {
        const int CopiesOfLongestRow = 4;
        long[] sizes = new long[_parts.Count];
        for (int part = 0; part < sizes.Length; part++)
        {
            sizes[part] = _parts[part].Arcs.Count;
        }

        Array.Sort(sizes);
        long arcs = sizes.Length == 0 ? 0 : CopiesOfLongestRow * Math.Min(sizes[^1], Names.Sorted.Length);
        foreach (long size in sizes.AsSpan(Math.Max(0, sizes.Length - PartsAhead - 1)))
        {
            arcs += size;
        }

        return (arcs * RowsWriter.BytesPerArc(weighted)) + (sizeof(long) * (long)WordsOfPart * _parts.Count);
    }

    /// <summary>
    /// After <see cref="Deal"/>, all rows in order, a part at a time. Each is good until the next; later ones are
    /// sorted meanwhile.
    /// </summary>
    /// <param name="keepsLargest">Whether a repeated edge gets the largest of its weights, and not their sum.</param>
    public async IAsyncEnumerable<SortedRows> SortAsync(bool weighted, bool keepsLargest)
    {
        SortedRows[] buffers = [.. Enumerable.Range(0, PartsAhead + 1).Select(_ => new SortedRows(weighted, keepsLargest))];
        Queue<Task> sorting = new(Enumerable.Range(0, PartsAhead).Select(StartSorting));
        try
        {
            for (int part = 0; part < _parts.Count; part++)
            {
                await sorting.Dequeue();
                sorting.Enqueue(StartSorting(part + PartsAhead));
                yield return buffers[part % buffers.Length];
            }
        }
        finally
        {
            await Task.WhenAll(sorting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        Task StartSorting(int part)
        {
            if (part >= _parts.Count)
            {
                return Task.CompletedTask;
            }

            (int first, int end, ArcLog arcs) = _parts[part];
            return Task.Run(() => buffers[part % buffers.Length].Load(first, end - first, arcs));
        }
    }

    public void Dispose()
    {
        _readSpill.Dispose();
        _partSpill.Dispose();
    }

    private int[] CountArcs(Action<double> report)
    {
        int[] counts = new int[(Names.Sorted.Length + (1 << GroupBits) - 1) >> GroupBits];
        long done = 0;
        foreach (ArcRun run in _edges.Read())
        {
            foreach ((int source, int target, _) in run)
            {
                ref int ofSource = ref counts[Names.VertexOf(source) >> GroupBits];
                ref int ofTarget = ref counts[Names.VertexOf(target) >> GroupBits];
                ofSource++;
                ofTarget++;
                if (Math.Max(ofSource, ofTarget) > MostArcsOfGroup)
                {
                    throw new CoterieException(
                        ErrorCodes.LimitExceeded,
                        $"A few vertices are named in over {MostArcsOfGroup:N0} edges, the most that can be sorted.");
                }

                done++;
            }

            report(0.5 * done / Math.Max(1, Edges));
        }

        return counts;
    }

    private ArcLog[] CutParts(int[] arcCounts)
    {
        long partSize = Math.Max(SmallestPart, 2 * Edges / MostParts);
        ArcLog[] partOf = new ArcLog[arcCounts.Length];
        for (int first = 0, end = 0; first < partOf.Length; first = end)
        {
            for (long arcs = 0; end < partOf.Length && arcs < partSize; end++)
            {
                arcs += arcCounts[end] + (1 << GroupBits);
            }

            _parts.Add((first << GroupBits, Math.Min(end << GroupBits, Names.Sorted.Length), new(_partSpill, WordsOfPart)));
            partOf.AsSpan(first..end).Fill(_parts[^1].Arcs);
        }

        return partOf;
    }
}
