using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// Collects the vertices that may no longer be in their best community, and so must be visited again: those whose neighbour has moved,
/// and those whose own move was refused. Each thread marks in a bit set of its own.
/// </summary>
internal sealed class UnstableVertices(LevelGraph graph, int[] labels, int threads)
{
    private readonly ulong[][] _ofThreads =
        [.. Enumerable.Range(0, threads).Select(_ => new ulong[VertexSets.WordsFor(graph.VertexCount)])];

    /// <summary>Only for the thread that applies the moves.</summary>
    public void Mark(int vertex) => _ofThreads[0].AsSpan().Include(vertex);

    /// <summary>Leaves out the neighbours in the move's target, which have only gained a reason to stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MarkNeighbours(int thread, Move move)
    {
        Span<ulong> unstable = _ofThreads[thread];
        foreach (int neighbour in graph.Rows[move.Vertex].Targets)
        {
            unstable.IncludeIf(labels[neighbour] != move.Target, neighbour);
        }
    }

    /// <summary>
    /// Returns the marked vertices and forgets them. A worker learns of its own, and the leader, for checkpoints, of all.
    /// </summary>
    public ulong[] Take(Team team)
    {
        ulong[] unstable = new ulong[_ofThreads[0].Length];
        foreach (ulong[] ofThread in _ofThreads)
        {
            VertexSets.Unite(unstable, ofThread);
            Array.Clear(ofThread);
        }

        if (!graph.IsSmall)
        {
            VertexSets.SendToOwners(unstable, team, graph.Shares);
        }

        return unstable;
    }
}
