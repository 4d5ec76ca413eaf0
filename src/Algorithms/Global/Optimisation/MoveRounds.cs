using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// Runs the rounds of local moving and of refinement. In a round, each vertex of a set is visited once and makes its best move.
/// <para>On a small graph the leader visits the vertices one by one, in a shuffled order, as the papers do.</para>
/// <para>On a large graph a round has several sub-rounds. The vertices of a sub-round choose in parallel, on any thread of any worker,
/// while the partition stands still. Then every worker applies all their moves in the order of the vertices.</para>
/// </summary>
internal sealed class MoveRounds<TObjective>
    where TObjective : struct, IObjective<TObjective>
{
    private readonly JobContext _job;
    private readonly LevelGraph _graph;
    private readonly Partition<TObjective> _partition;
    private readonly bool _isRefinement;
    private readonly MoveSelector<TObjective>[] _selectors;
    private readonly MovePrefetcher<TObjective> _prefetcher;
    private readonly MoveExchange _exchange;
    private readonly MoveScratch _scratch;
    private readonly List<Move> _movesToBeAlone = [];

    /// <param name="allowedLabels">
    /// Null for local moving. In a refinement only vertices that are alone move, and each only to one of these labels.
    /// </param>
    public MoveRounds(JobContext job, LevelGraph graph, Partition<TObjective> partition, AllowedLabels? allowedLabels, MoveScratch scratch)
    {
        _job = job;
        _graph = graph;
        _partition = partition;
        _isRefinement = allowedLabels is not null;
        _selectors = Array.ConvertAll(
            scratch.CountersOfThreads(graph.VertexCount),
            counters => new MoveSelector<TObjective>(graph.Rows, partition, allowedLabels, counters));
        _prefetcher = new(graph.Rows, partition.Objective, partition.Labels, partition.VertexWeights, partition.CommunityWeights);
        _exchange = new(job.Team, sendsDifferences: TObjective.IsLinear);
        _scratch = scratch;
    }

    /// <summary>Runs one round, and returns by how much the quality has risen.</summary>
    /// <param name="visited">The vertices to visit. Null for all.</param>
    /// <param name="unstable">Collects the vertices to visit next. Null if they are not wanted.</param>
    public double Run(ulong[]? visited, long seed, UnstableVertices? unstable)
    {
        _partition.BeginRound();
        int[] order = _scratch.Vertices(_graph.Rows.End - _graph.Rows.First);
        double gain = _graph.IsSmall ? MoveOneByOne(visited, order, seed, unstable) : MoveInSubRounds(visited, order, seed, unstable);
        return 2 * gain / _graph.Volume;
    }

    private double MoveOneByOne(ulong[]? visited, int[] order, long seed, UnstableVertices? unstable)
    {
        Span<int> vertices = order.AsSpan(0, VertexSets.List(visited, _graph.Rows.First, _graph.Rows.End, order));
        SplitMix.Shuffle(vertices, seed);
        _job.Cancellation.ThrowIfCancellationRequested();
        double gain = 0;
        foreach (int vertex in vertices)
        {
            if (MayMove(vertex) && _selectors[0].TryChoose(vertex, seed, out Move move))
            {
                unstable?.MarkNeighbours(thread: 0, move, seed);
                gain += _partition.Apply(move);
            }
        }

        return gain;
    }

    private double MoveInSubRounds(ulong[]? visited, int[] order, long seed, UnstableVertices? unstable)
    {
        Chunks chunks = Chunks.Of(_graph.Rows.First, _graph.Rows.End, _job.Threads);
        SubRounds subRounds = new(chunks, order);
        _job.Threads.For(chunks.Count, (_, chunk) => subRounds.Assign(chunk, visited, seed));

        List<Move>[] moves = _scratch.MoveLists(chunks.Count);
        double gain = 0;
        for (int subRound = 0; subRound < SubRounds.Count; subRound++)
        {
            _job.Threads.For(
                chunks.Count,
                (thread, chunk) => ChooseMoves(thread, subRounds.VerticesOf(chunk, subRound), seed, unstable, moves[chunk]));
            ApplyMovesOfAllWorkers(moves, unstable, ref gain);
            _partition.Objective.OnSubRoundEnded();
        }

        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseMoves(int thread, ReadOnlySpan<int> vertices, long seed, UnstableVertices? unstable, List<Move> moves)
    {
        // The list's length is set only twice, because the lists of other threads lie in the same cache lines.
        CollectionsMarshal.SetCount(moves, vertices.Length);
        Span<Move> chosen = moves.AsSpan();
        int count = 0;

        // Local moving does without unstable vertices only in its first round from singletons.
        bool amongSingletons = unstable is null && !_isRefinement;
        MoveSelector<TObjective> selector = _selectors[thread];
        for (int i = 0; i < vertices.Length; i++)
        {
            _prefetcher.BeforeChoosing(vertices, i, amongSingletons);
            if (MayMove(vertices[i]) && selector.TryChoose(vertices[i], seed, out chosen[count]))
            {
                unstable?.MarkNeighbours(thread, chosen[count], seed);
                count++;
            }
        }

        CollectionsMarshal.SetCount(moves, count);
    }

    private void ApplyMovesOfAllWorkers(List<Move>[] ownMoves, UnstableVertices? unstable, ref double gain)
    {
        _movesToBeAlone.Clear();
        foreach (List<Move> moves in _exchange.Share(ownMoves))
        {
            ApplyMovesToNeighbours(moves.AsSpan(), unstable, ref gain);
        }

        // These go last, since the free label that one takes may be that of a community that another vertex still means to join.
        foreach (Move move in _movesToBeAlone)
        {
            gain += Apply(move, unstable);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyMovesToNeighbours(ReadOnlySpan<Move> moves, UnstableVertices? unstable, ref double gain)
    {
        for (int i = 0; i < moves.Length; i++)
        {
            _prefetcher.BeforeApplying(moves, i);
            if (moves[i].Target == Move.NewCommunity)
            {
                _movesToBeAlone.Add(moves[i]);
            }
            else if (MayMove(moves[i].Vertex))
            {
                gain += Apply(moves[i], unstable);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Apply(Move move, UnstableVertices? unstable)
    {
        double gain = _partition.Apply(move);
        if (gain == 0)
        {
            unstable?.Mark(move.Vertex);
        }

        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayMove(int vertex) => !_isRefinement || _partition.IsAlone(vertex);
}
