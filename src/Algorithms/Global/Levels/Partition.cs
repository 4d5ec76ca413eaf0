using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>A vertex's wish to join a community, or with <see cref="Alone"/> to start one.</summary>
/// <param name="LinkGain">Its weight to the target less that to its own community.</param>
internal readonly record struct Move(int Vertex, int Target, long LinkGain)
{
    public const int Alone = -1;
}

/// <summary>The communities of a level while its vertices move. Every worker has a copy, and applies the same moves in the same order.</summary>
internal sealed class Partition
{
    private readonly long[] _strengths;
    private readonly double _pull;
    private readonly double _margin;
    private int _nextFree;

    /// <param name="labels">Becomes the partition's own. A vertex without edges must be alone under its own number, as after <see cref="StartFrom"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Partition(LevelGraph graph, double resolution, int[] labels, LevelScratch scratch)
    {
        (Labels, _strengths, _pull) = (labels, graph.Strengths, resolution / graph.Volume);

        // Far above the rounding of a gain, so that no vertex swaps back and forth on rounding alone.
        _margin = 1e-13 * (1 + resolution);
        (long[] volumes, long[] strengths) = (scratch.ZeroedVolumes(labels.Length), _strengths);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            volumes[labels[vertex]] += strengths[vertex];
        }

        Volumes = volumes;
        byte[] capped = CappedVolumes = scratch.CappedVolumes(labels.Length);
        for (int label = 0; label < labels.Length; label++)
        {
            capped[label] = Cap(volumes[label]);
        }
    }

    public int[] Labels { get; }

    public long[] Volumes { get; }

    /// <summary>The volumes up to 255. While communities are small every neighbour's is wanted, and these stay in the processor's cache.</summary>
    public byte[] CappedVolumes { get; }

    /// <summary>The same communities, each labelled by its first vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] StartFrom(int[] communities, long[] strengths, LevelScratch scratch)
    {
        (int[] firsts, int[] labels) = (scratch.ZeroedCounters(communities.Length), LargeArrays.Uninitialized<int>(communities.Length));
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            ref int first = ref firsts[communities[vertex]];
            labels[vertex] = strengths[vertex] == 0 ? vertex : (first != 0 ? first : first = vertex + 1) - 1;
        }

        return labels;
    }

    /// <summary>The weight that the null model expects between the vertex and each unit of a community's volume.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PullOn(long strength) => _pull * strength;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastGainOf(long strength) => _margin * strength;

    /// <summary>Makes the search for a free label start again, so that a round does not depend on those before it.</summary>
    public void BeginRound() => _nextFree = 0;

    /// <summary>
    /// Makes the move if it still gains with the volumes as they are now, and returns the gain or 0. So vertices that chose at once
    /// neither overfill a community nor swap places.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(Move move)
    {
        (long[] volumes, long strength, int from) = (Volumes, _strengths[move.Vertex], Labels[move.Vertex]);
        long there = move.Target == Move.Alone ? 0 : volumes[move.Target];
        double gain = move.LinkGain - (PullOn(strength) * (there - volumes[from] + strength));
        if (gain <= LeastGainOf(strength) || (there == 0 && move.Target != Move.Alone))
        {
            return 0;
        }

        int to = Labels[move.Vertex] = move.Target == Move.Alone ? FindFreeLabel() : move.Target;
        CappedVolumes[from] = Cap(volumes[from] -= strength);
        CappedVolumes[to] = Cap(volumes[to] += strength);
        return gain;
    }

    /// <summary>Whether nobody has joined a vertex that started alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsStillAlone(int vertex) => Volumes[Labels[vertex]] == _strengths[vertex];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Cap(long volume) => (byte)Math.Min(volume, byte.MaxValue);

    // Leaving gains only for a vertex that has company, so some label is free.
    private int FindFreeLabel()
    {
        while (Volumes[_nextFree] != 0 || _strengths[_nextFree] == 0)
        {
            _nextFree = (_nextFree + 1) % Labels.Length;
        }

        return _nextFree;
    }
}
