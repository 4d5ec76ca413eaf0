using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// Lets each vertex of a set make its best move. A hash deals the vertices out to sub-rounds. Those of a sub-round choose against the same
/// frozen partition, on any thread of any worker, and then every worker applies all their moves in the order of the vertices. Only moves travel.
/// On a small graph the leader moves the vertices one by one, in a shuffled order, and the other workers have nothing to do.
/// </summary>
internal sealed class Rounds
{
    private const int SubRounds = 8;

    private readonly JobContext _job;
    private readonly LevelGraph _graph;
    private readonly Partition _partition;
    private readonly bool _refines;
    private readonly Chooser[] _choosers;
    private readonly Chunks _chunks;
    private readonly int[] _order;
    private readonly int[] _starts;
    private readonly List<Move>[] _moves;
    private readonly List<Move> _ownMoves = [];
    private readonly List<Move> _leavers = [];
    private readonly ulong[][] _stirred;

    /// <param name="bounds">For Leiden's refinement: only vertices that are still alone move, and only within these communities.</param>
    public Rounds(JobContext job, LevelGraph graph, Partition partition, Enclosures? bounds, Tally[] tallies, LevelScratch scratch)
    {
        (_job, _graph, _partition, _refines) = (job, graph, partition, bounds is not null);
        Array.ForEach(tallies, tally => tally.Begin(graph.VertexCount));
        _choosers = Array.ConvertAll(graph.IsSmall ? tallies[..1] : tallies, tally => new Chooser(graph, partition, bounds, tally));
        _chunks = Chunks.Of(graph.Rows.First, graph.IsSmall ? graph.Rows.First : graph.Rows.End, job.Threads);
        _order = scratch.Vertices(graph.Rows.End - graph.Rows.First);
        _starts = new int[_chunks.Count * (SubRounds + 1)];
        _moves = scratch.MoveLists(_chunks.Count);
        _stirred = Array.ConvertAll(_choosers, _ => new ulong[VertexSets.WordsFor(graph.VertexCount)]);
    }

    /// <summary>Returns the gain in modularity.</summary>
    /// <param name="active">The vertices that choose. Null for all.</param>
    /// <param name="stirs">Whether to note for <see cref="TakeStirred"/> whose neighbours have moved.</param>
    public double Run(ulong[]? active, long seed, bool stirs)
    {
        _partition.BeginRound();
        Array.Clear(_stirred[0]);
        double gain = 0;
        if (_graph.IsSmall)
        {
            gain = MoveOneByOne(active, seed, stirs);
        }
        else
        {
            _job.Threads.For(_chunks.Count, (_, chunk) => Deal(chunk, active, seed));
            for (int subRound = 0; subRound < SubRounds; subRound++)
            {
                _job.Threads.For(_chunks.Count, (thread, chunk) => Choose(thread, chunk, subRound, seed, stirs));
                gain = ApplyAll(gain);
            }
        }

        return 2 * gain / _graph.Volume;
    }

    /// <summary>The vertices that have a reason to choose again. A worker learns of its own, and the leader, for checkpoints, of all.</summary>
    public ulong[] TakeStirred()
    {
        ulong[] stirred = new ulong[_stirred[0].Length];
        foreach (ulong[] ofThread in _stirred)
        {
            VertexSets.Unite(stirred, ofThread);
            Array.Clear(ofThread);
        }

        if (!_graph.IsSmall)
        {
            VertexSets.SendToOwners(stirred, _job.Team, _graph.Shares);
        }

        return stirred;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MoveOneByOne(ulong[]? active, long seed, bool stirs)
    {
        Span<int> order = _order.AsSpan(0, VertexSets.List(active, _graph.Rows.First, _graph.Rows.End, _order));
        SplitMix.Shuffle(order, seed);
        _job.Cancellation.ThrowIfCancellationRequested();
        double gain = 0;
        foreach (int vertex in order)
        {
            if (TryChoose(0, vertex, seed, stirs, out Move move))
            {
                gain += _partition.Apply(move);
            }
        }

        return gain;
    }

    /// <summary>Sorts a chunk's active vertices by sub-round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deal(int chunk, ulong[]? active, long seed)
    {
        (int first, int end) = _chunks[chunk];
        Span<int> vertices = stackalloc int[end - first], starts = _starts.AsSpan(chunk * (SubRounds + 1), SubRounds + 1);
        vertices = vertices[..VertexSets.List(active, first, end, vertices)];
        starts.Clear();
        starts[0] = first - _graph.Rows.First;
        foreach (int vertex in vertices)
        {
            starts[SplitMix.Below(SubRounds, seed, vertex)]++;
        }

        for (int subRound = 0; subRound < SubRounds; subRound++)
        {
            starts[subRound + 1] += starts[subRound];
        }

        for (int i = vertices.Length - 1; i >= 0; i--)
        {
            _order[--starts[SplitMix.Below(SubRounds, seed, vertices[i])]] = vertices[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(int thread, int chunk, int subRound, long seed, bool stirs)
    {
        int slot = (chunk * (SubRounds + 1)) + subRound;
        ReadOnlySpan<int> vertices = _order.AsSpan(_starts[slot].._starts[slot + 1]);
        (RowStore rows, List<Move> moves) = (_graph.Rows, _moves[chunk]);
        CollectionsMarshal.SetCount(moves, vertices.Length);
        Span<Move> chosen = CollectionsMarshal.AsSpan(moves);
        (int count, bool isFromSingletons) = (0, !stirs && !_refines && _graph.VertexCount > RowStore.LabelsInCache);
        for (int i = 0; i < vertices.Length; i++)
        {
            int sooner = vertices[Math.Min(i + 4, vertices.Length - 1)];
            rows.LookAhead(vertices, i, _partition.Labels);
            Prefetch.Element(_graph.Strengths, sooner);
            Prefetch.Element(_partition.Volumes, _partition.Labels[sooner]);
            if (isFromSingletons)
            {
                LookAtVolumes(vertices[Math.Min(i + 1, vertices.Length - 1)]);
            }

            count += TryChoose(thread, vertices[i], seed, stirs, out chosen[count]) ? 1 : 0;
        }

        CollectionsMarshal.SetCount(moves, count);
    }

    /// <summary>Among singletons all neighbours tie, so the volume of each will be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LookAtVolumes(int vertex)
    {
        (int[] labels, byte[] volumes) = (_partition.Labels, _partition.CappedVolumes);
        foreach (int target in _graph.Rows.FirstTargetsOf(vertex))
        {
            Prefetch.Element(volumes, labels[target]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryChoose(int thread, int vertex, long seed, bool stirs, out Move move)
    {
        move = default;
        if ((_refines && !_partition.IsStillAlone(vertex)) || !_choosers[thread].TryChoose(vertex, seed, out move))
        {
            return false;
        }

        if (stirs)
        {
            // A neighbour in the target has only gained a reason to stay.
            (ulong[] stirred, int[] labels) = (_stirred[thread], _partition.Labels);
            foreach (int neighbour in _graph.Rows[vertex].Targets)
            {
                stirred[neighbour >> 6] |= (labels[neighbour] != move.Target ? 1UL : 0) << neighbour;
            }
        }

        return true;
    }

    private double ApplyAll(double gain)
    {
        _leavers.Clear();
        if (_job.Team.Size == 1)
        {
            Array.ForEach(_moves, moves => gain = Apply(CollectionsMarshal.AsSpan(moves), gain));
        }
        else
        {
            _ownMoves.Clear();
            Array.ForEach(_moves, _ownMoves.AddRange);
            foreach (ReadOnlyMemory<byte> moves in _job.Team.Share<Move>(CollectionsMarshal.AsSpan(_ownMoves)))
            {
                gain = Apply(MemoryMarshal.Cast<byte, Move>(moves.Span), gain);
            }
        }

        // These go last, since the free label that one takes may be a community that another vertex still means to join.
        _leavers.ForEach(move => gain += Settle(move));
        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Apply(ReadOnlySpan<Move> moves, double gain)
    {
        Partition partition = _partition;
        for (int i = 0; i < moves.Length; i++)
        {
            (Move later, Move sooner) = (moves[Math.Min(i + 16, moves.Length - 1)], moves[Math.Min(i + 8, moves.Length - 1)]);
            Prefetch.Element(partition.Labels, later.Vertex);
            Prefetch.Element(_graph.Strengths, later.Vertex);
            Prefetch.Element(partition.Volumes, sooner.Target);
            Prefetch.Element(partition.Volumes, partition.Labels[sooner.Vertex]);
            if (moves[i].Target == Move.Alone)
            {
                _leavers.Add(moves[i]);
            }
            else if (!_refines || partition.IsStillAlone(moves[i].Vertex))
            {
                gain += Settle(moves[i]);
            }
        }

        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Settle(Move move)
    {
        double gain = _partition.Apply(move);
        if (gain == 0)
        {
            _stirred[0].AsSpan().Include(move.Vertex);
        }

        return gain;
    }
}
