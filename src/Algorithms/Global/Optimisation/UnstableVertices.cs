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
internal sealed class UnstableVertices(JobContext job, LevelGraph graph, int[] labels)
{
    // A vertex always notices the move of a neighbour that has one part in 2⁶ of its edges' weight.
    private const int OctavesSurelyNoticed = 6;

    // Without a vertex of so many edges, looking for hubs would cost more than it saves.
    private const double EdgesOfHub = 1024;

    // The binary logarithm of each vertex's cut: a byte stays in the processor's cache. Null without hubs.
    private readonly byte[]? _cutOctaves = FindCutOctaves(graph, job.Team);
    private readonly ulong[][] _ofThreads =
        [.. Enumerable.Range(0, job.Threads.Count).Select(_ => new ulong[VertexSets.WordsFor(graph.VertexCount)])];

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
        if (graph.Rows.Weights == WeightWords.None)
        {
            foreach (int neighbour in neighbours)
            {
                unstable.IncludeIf((cutOctaves[neighbour] <= reach) & (labelOf[neighbour] != move.Target), neighbour);
            }

            return;
        }

        long weight = 0;
        for (int place = 0; place < neighbours.Length; place++)
        {
            // A row may repeat a neighbour instead of giving its weight.
            int neighbour = neighbours[place];
            weight = row.WeightAt(place) + (place > 0 && neighbours[place - 1] == neighbour ? weight : 0);
            bool notices = cutOctaves[neighbour] <= reach + long.Log2(weight);
            unstable.IncludeIf(notices & (labelOf[neighbour] != move.Target), neighbour);
        }
    }

    /// <summary>
    /// Returns the marked vertices and forgets them. A worker learns of its own, and the leader, for checkpoints, of all.
    /// </summary>
    public ulong[] Take()
    {
        ulong[] unstable = new ulong[_ofThreads[0].Length];
        foreach (ulong[] ofThread in _ofThreads)
        {
            VertexSets.Unite(unstable, ofThread);
            Array.Clear(ofThread);
        }

        if (!graph.IsSmall)
        {
            VertexSets.SendToOwners(unstable, job.Team, graph.Shares);
        }

        return unstable;
    }

    private static byte[]? FindCutOctaves(LevelGraph graph, Team team)
    {
        if (graph.IsSmall || graph.Arcs == 0)
        {
            return null;
        }

        // Every worker has all strengths, but only its own share of other cuts.
        long[] cuts = graph.OwnCuts ?? graph.Strengths;
        Team holders = graph.OwnCuts is null ? Team.Solo : team;
        long highest = holders.Gather([cuts.Length == 0 ? 0 : cuts.Max()]).Max();
        return highest > EdgesOfHub * graph.Cut / graph.Arcs ? holders.Gather(Array.ConvertAll(cuts, cut => (byte)long.Log2(cut))) : null;
    }
}
