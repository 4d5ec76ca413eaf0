using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Objectives;

/// <summary>The weight of the edges that leave each community, while vertices move. It is exact after every sub-round.</summary>
internal sealed class ExitWeights
{
    private readonly JobContext _job;
    private readonly LevelGraph _graph;
    private readonly int[] _labels;
    private readonly long[] _ofVertices;
    private readonly long[] _ofCommunities;

    // The vertices that have moved in this sub-round, and the label that each had before.
    private readonly List<int> _moved = [];
    private readonly ulong[] _hasMoved = [];
    private readonly int[] _labelsBefore = [];

    public ExitWeights(JobContext job, LevelGraph graph, int[] labels)
    {
        _job = job;
        _graph = graph;
        _labels = labels;
        _ofVertices = graph.GatherCuts(job.Team);
        _ofCommunities = LargeArrays.Cleared<long>(labels.Length);
        long[] leaving = AreAllAlone(labels) ? _ofVertices : WeighLeavingEdges();
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            Add(labels[vertex], leaving[vertex]);
        }

        if (!graph.IsSmall)
        {
            _hasMoved = new ulong[VertexSets.WordsFor(labels.Length)];
            _labelsBefore = LargeArrays.Uninitialized<int>(labels.Length);
        }
    }

    public long Total { get; private set; }

    public long OfVertex(int vertex) => _ofVertices[vertex];

    /// <summary>By label.</summary>
    public long[] OfCommunities => _ofCommunities;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchExits(int vertex, int label)
    {
        Prefetch.Element(_ofVertices, vertex);
        Prefetch.Element(_ofCommunities, label);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(MovingVertex vertex, CandidateCommunity target)
    {
        long ofVertex = _ofVertices[vertex.Number];
        Add(vertex.Own.Label, (2 * vertex.Own.Links) - ofVertex);
        Add(target.Label, ofVertex - (2 * target.Links));

        // On a small graph vertices move one by one, so their links are never out of date.
        if (!_graph.IsSmall)
        {
            _moved.Add(vertex.Number);
            _hasMoved.AsSpan().Include(vertex.Number);
            _labelsBefore[vertex.Number] = vertex.Own.Label;
        }
    }

    /// <summary>Each worker reads the rows of its own vertices that have moved, and all get the corrections.</summary>
    public void CorrectForNeighboursThatMovedTogether()
    {
        int[] own = [.. _moved.FindAll(vertex => vertex >= _graph.Rows.First && vertex < _graph.Rows.End)];
        Correction[] corrections = LargeArrays.Uninitialized<Correction>(own.Length);
        Chunks chunks = Chunks.Of(0, own.Length, _job.Threads);
        _job.Threads.For(chunks.Count, (_, chunk) => FindCorrections(own, chunks[chunk], corrections));
        foreach (Correction correction in _job.Team.Gather(Array.FindAll(corrections, found => (found.ToOld | found.ToNew) != 0)))
        {
            Add(_labelsBefore[correction.Vertex], correction.ToOld);
            Add(_labels[correction.Vertex], correction.ToNew);
        }

        Array.Clear(_hasMoved);
        _moved.Clear();
    }

    private static bool AreAllAlone(int[] labels)
    {
        ulong[] used = new ulong[VertexSets.WordsFor(labels.Length)];
        foreach (int label in labels)
        {
            used.AsSpan().Include(label);
        }

        return Bits.Count(used) == labels.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int label, long weight)
    {
        _ofCommunities[label] += weight;
        Total += weight;
    }

    /// <summary>For each vertex, the weight of its edges to other communities.</summary>
    private long[] WeighLeavingEdges()
    {
        RowStore rows = _graph.Rows;
        long[] own = LargeArrays.Uninitialized<long>(rows.End - rows.First);
        Chunks chunks = Chunks.Of(rows.First, rows.End, _job.Threads);
        _job.Threads.For(chunks.Count, (_, chunk) => WeighLeavingEdges(chunks[chunk], own));
        return _job.Team.Gather(own);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighLeavingEdges((int First, int End) vertices, long[] leaving)
    {
        int[] labels = _labels;
        for (int vertex = vertices.First; vertex < vertices.End; vertex++)
        {
            Row row = _graph.Rows[vertex];
            ReadOnlySpan<int> neighbours = row.Targets;
            int label = labels[vertex];
            long sum = 0;
            for (int place = 0; place < neighbours.Length; place++)
            {
                sum += row.WeightAt(place) * (labels[neighbours[place]] == label ? 0 : 1);
            }

            leaving[vertex - _graph.Rows.First] = sum;
        }
    }

    /// <summary>
    /// A move was booked as if each neighbour had stayed, for both arcs of their edge. Where the neighbour has moved too, each end
    /// takes back what it booked for the other's arc, and books its own arc by where the neighbour is now.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCorrections(int[] moved, (int First, int End) places, Correction[] corrections)
    {
        for (int i = places.First; i < places.End; i++)
        {
            _graph.Rows.PrefetchPlace(RowPrefetcher.Ahead<int>(moved, i, 12));
            _graph.Rows.PrefetchWords(RowPrefetcher.Ahead<int>(moved, i, 6), mostWords: 64);
            int vertex = moved[i];
            int before = _labelsBefore[vertex];
            int now = _labels[vertex];
            long toOld = 0;
            long toNew = 0;
            Row row = _graph.Rows[vertex];
            ReadOnlySpan<int> neighbours = row.Targets;
            for (int place = 0; place < neighbours.Length; place++)
            {
                int neighbour = neighbours[place];
                if (Bits.Has(_hasMoved, neighbour))
                {
                    long weight = row.WeightAt(place);
                    toOld -= _labelsBefore[neighbour] == before ? weight : 0;
                    toNew += _labelsBefore[neighbour] == now ? 2 * weight : 0;
                    toNew -= _labels[neighbour] == now ? weight : 0;
                }
            }

            corrections[i] = new(vertex, toOld, toNew);
        }
    }

    /// <summary>What to add to the exits of the communities that a vertex has left and joined.</summary>
    private readonly record struct Correction(int Vertex, long ToOld, long ToNew);
}
