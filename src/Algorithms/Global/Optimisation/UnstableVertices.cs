using System.Numerics;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// Collects the vertices that may no longer be in their best community, and so must be visited again: those whose neighbour has moved,
/// and those whose own move was refused. Each thread marks in a bit set of its own.
/// <para>Some neighbour of a hub moves in every round, and visiting the hubs would be most of the work. So on a large graph a hub
/// notices a move only by chance, in proportion to the share of its edges that the neighbour has.</para>
/// </summary>
internal sealed class UnstableVertices(LevelGraph graph, int[] labels, int threads)
{
    // A vertex always notices the move of a neighbour that has one part in 2⁶ of its edges' weight.
    private const int OctavesSurelyNoticed = 6;

    // Without a vertex of so many edges, looking for hubs would cost more than it saves.
    private const double EdgesOfHub = 1024;

    // The binary logarithm of each vertex's cut: a byte stays in the processor's cache. Null without hubs.
    private readonly byte[]? _cutOctaves = HasHubs(graph) ? Array.ConvertAll(graph.Cuts, cut => (byte)long.Log2(cut)) : null;
    private readonly ulong[][] _ofThreads =
        [.. Enumerable.Range(0, threads).Select(_ => new ulong[VertexSets.WordsFor(graph.VertexCount)])];

    /// <summary>Only for the thread that applies the moves.</summary>
    public void Mark(int vertex) => _ofThreads[0].AsSpan().Include(vertex);

    /// <summary>Leaves out the neighbours in the move's target, which have only gained a reason to stay.</summary>
    public void MarkNeighbours(int thread, Move move, long seed)
    {
        Span<ulong> unstable = _ofThreads[thread];
        Row row = graph.Rows[move.Vertex];
        ReadOnlySpan<int> neighbours = row.Targets;
        int[] labelOf = labels;
        if (_cutOctaves is not { } cutOctaves)
        {
            foreach (int neighbour in neighbours)
            {
                unstable.IncludeIf(labelOf[neighbour] != move.Target, neighbour);
            }

            return;
        }

        // Each further octave is reached by half as many moves.
        int reach = OctavesSurelyNoticed + BitOperations.TrailingZeroCount(SplitMix.Hash(~seed, move.Vertex));
        if (row.Weights == WeightWords.None)
        {
            foreach (int neighbour in neighbours)
            {
                unstable.IncludeIf((cutOctaves[neighbour] <= reach) & (labelOf[neighbour] != move.Target), neighbour);
            }

            return;
        }

        for (int place = 0; place < neighbours.Length; place++)
        {
            int neighbour = neighbours[place];
            bool notices = cutOctaves[neighbour] <= reach + long.Log2(row.WeightAt(place));
            unstable.IncludeIf(notices & (labelOf[neighbour] != move.Target), neighbour);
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

    private static bool HasHubs(LevelGraph graph) =>
        !graph.IsSmall && graph.Arcs > 0 && graph.Cuts.Max() > EdgesOfHub * graph.Cut / graph.Arcs;
}
