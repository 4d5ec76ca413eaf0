using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Cliques;

/// <summary>The number of maximal cliques that hold both ends of an edge.</summary>
internal readonly record struct EdgeCliques(int First, int Second, long Cliques);

/// <summary>
/// How many maximal cliques of three or more hold each vertex and each edge. A worker walks from its own roots, and
/// reads their neighbours' rows from the shards. An edge is counted by the worker that has its lower end. Counts for
/// other workers travel in rounds of bounded size.
/// </summary>
internal sealed class CliqueCensus
{
    public const int OutboxCapacity = 1 << 18;

    private const int MostRootsAtOnce = 256;

    private readonly JobContext _job;
    private readonly LevelGraph _graph;
    private readonly long _limit;
    private readonly long[] _ofEdges;

    // Each own vertex's edges to higher vertices are the end of its row. This is where their counts end.
    private readonly int[] _countEnds;
    private readonly Chunks _roots;
    private int _chunksTaken;
    private long _ownTotal;
    private long _othersTotal;

    private CliqueCensus(JobContext job, LevelGraph graph, long limit)
    {
        _job = job;
        _graph = graph;
        _limit = limit;
        _countEnds = new int[graph.Rows.End - graph.Rows.First];
        int edges = 0;
        for (int vertex = graph.Rows.First; vertex < graph.Rows.End; vertex++)
        {
            Span<int> row = graph.Rows[vertex].Targets;
            int lowerNeighbours = ~row.BinarySearch(vertex);
            edges = checked(edges + row.Length - lowerNeighbours);
            _countEnds[vertex - graph.Rows.First] = edges;
        }

        _ofEdges = LargeArrays.Cleared<long>(edges);
        OfVertices = LargeArrays.Cleared<long>(graph.VertexCount);

        // A small graph may have many cliques too, so its roots are shared out although one worker has all its rows.
        int[] shares = job.Host.ShareOut(job.Team.Size);
        _roots = Chunks.Of(shares[job.Team.Rank], shares[job.Team.Rank + 1], job.Threads);
        _roots = _roots with { Size = Math.Min(_roots.Size, MostRootsAtOnce) };
    }

    public long Total => Interlocked.Read(ref _ownTotal) + _othersTotal;

    public long[] OfVertices { get; }

    /// <param name="turns">If given, only the cliques that stay in a clique kernel count.</param>
    /// <exception cref="JobRefusedException">There are more cliques than the limit.</exception>
    public static CliqueCensus Take(JobContext job, LevelGraph graph, int[]? turns, long limit)
    {
        RowStore rows = graph.Rows;
        int[] degrees = job.Team.Gather<int>(
            [.. Enumerable.Range(rows.First, rows.End - rows.First).Select(vertex => rows[vertex].Targets.Length)]);
        CliqueCensus census = new(job, graph, limit);
        ThreadCounter[] counters =
            [.. Enumerable.Range(0, job.Threads.Count).Select(_ => new ThreadCounter(census, degrees, turns))];
        do
        {
            job.Threads.For(counters.Length, (_, counter) => counters[counter].CountUntilOutboxesAreFull());
            census.Deliver(counters);
            census._othersTotal = job.Team.Sum(census._ownTotal) - census._ownTotal;
            census.AddToTotal(0);
        }
        while (job.Team.Sum(counters.Count(counter => !counter.IsDone)) > 0);

        job.Team.AddUp(census.OfVertices);
        return census;
    }

    /// <summary>This worker's edges that are in a clique.</summary>
    public IEnumerable<EdgeCliques> OwnEdges()
    {
        for (int vertex = _graph.Rows.First, edge = 0; vertex < _graph.Rows.End; vertex++)
        {
            _job.Cancellation.ThrowIfCancellationRequested();
            for (int end = _countEnds[vertex - _graph.Rows.First]; edge < end; edge++)
            {
                if (_ofEdges[edge] > 0)
                {
                    yield return new(vertex, _graph.Rows[vertex].Targets[^(end - edge)], _ofEdges[edge]);
                }
            }
        }
    }

    private void Deliver(ThreadCounter[] counters)
    {
        ReadOnlyMemory<byte>[] sent = new ReadOnlyMemory<byte>[_job.Team.Size];
        for (int rank = 0; rank < sent.Length; rank++)
        {
            EdgeCliques[] counts = [.. counters.SelectMany(counter => counter.Outboxes[rank])];
            sent[rank] = MemoryMarshal.AsBytes<EdgeCliques>(counts).ToArray();
        }

        ReadOnlyMemory<byte>[] received = _job.Team.Exchange(sent);
        Array.ForEach(counters, counter => counter.ClearOutboxes());
        _job.Threads.For(received.Length, (_, rank) =>
        {
            foreach (EdgeCliques edge in MemoryMarshal.Cast<byte, EdgeCliques>(received[rank].Span))
            {
                AddToOwnEdge(edge);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToOwnEdge(EdgeCliques edge)
    {
        Span<int> row = _graph.Rows[edge.First].Targets;
        int place = _countEnds[edge.First - _graph.Rows.First] - row.Length + row.BinarySearch(edge.Second);
        Interlocked.Add(ref _ofEdges[place], edge.Cliques);
    }

    private void AddToTotal(long cliques)
    {
        _job.Cancellation.ThrowIfCancellationRequested();
        double chunksDone = _chunksTaken - _job.Threads.Count;
        _job.Report($"{Total:N0} so far", Math.Clamp(chunksDone / Math.Max(1, _roots.Count), 0, 1));
        if (Interlocked.Add(ref _ownTotal, cliques) + _othersTotal > _limit)
        {
            throw new JobRefusedException(
                $"The graph has more maximal cliques than the limit --max-cliques of {_limit:N0}; "
                    + "raise it, or use leiden or auto, which need no cliques.",
                overLimit: true);
        }
    }

    /// <summary>One thread's place among the roots, and its counts for other workers.</summary>
    private sealed class ThreadCounter : ICliqueSink
    {
        private readonly CliqueCensus _census;
        private readonly BronKerbosch _search;
        private readonly List<int> _wanted = [];
        private (int First, int End) _roots;
        private int _unsent;

        public ThreadCounter(CliqueCensus census, int[] degrees, int[]? turns)
        {
            _census = census;
            _search = new(degrees, turns, this);
            Outboxes = [.. Enumerable.Range(0, census._job.Team.Size).Select(_ => new List<EdgeCliques>())];
        }

        public List<EdgeCliques>[] Outboxes { get; }

        public bool IsDone { get; private set; }

        public void CountUntilOutboxesAreFull()
        {
            while (_unsent < OutboxCapacity && (_roots.First < _roots.End || TakeRoots()))
            {
                IGraphView graph = Load();
                for (; _roots.First < _roots.End && _unsent < OutboxCapacity; _roots.First++)
                {
                    _census._job.Cancellation.ThrowIfCancellationRequested();
                    _search.Run(graph, _roots.First);
                }

                _search.Report();
            }
        }

        public void ClearOutboxes()
        {
            Array.ForEach(Outboxes, outbox => outbox.Clear());
            _unsent = 0;
        }

        public void AddToVertex(int vertex, long cliques) => Interlocked.Add(ref _census.OfVertices[vertex], cliques);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddToEdge(int first, int second, long cliques)
        {
            EdgeCliques edge = new(Math.Min(first, second), Math.Max(first, second), cliques);
            int[] shares = _census._graph.Shares;
            int rank = 0;
            while (edge.First >= shares[rank + 1])
            {
                rank++;
            }

            if (rank == _census._job.Team.Rank)
            {
                _census.AddToOwnEdge(edge);
            }
            else
            {
                Outboxes[rank].Add(edge);
                _unsent++;
            }
        }

        public void AddToTotal(long cliques) => _census.AddToTotal(cliques);

        private bool TakeRoots()
        {
            int chunk = Interlocked.Increment(ref _census._chunksTaken) - 1;
            IsDone = chunk >= _census._roots.Count;
            _roots = IsDone ? default : _census._roots[chunk];
            return !IsDone;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private IGraphView Load()
        {
            IGraphView graph = _census._job.Host.OpenGraph();
            _census._job.Await(graph.LoadRowsAsync(Enumerable.Range(_roots.First, _roots.End - _roots.First).ToArray()));
            _wanted.Clear();
            for (int root = _roots.First; root < _roots.End; root++)
            {
                foreach (int neighbour in graph.Neighbours(root))
                {
                    if (_search.IsLater(neighbour, root))
                    {
                        _wanted.Add(neighbour);
                    }
                }
            }

            _census._job.Await(graph.LoadRowsAsync(_wanted.AsSpan()));
            return graph;
        }
    }
}
