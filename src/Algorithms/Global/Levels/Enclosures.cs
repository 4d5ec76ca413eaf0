using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

internal readonly record struct LabelRange(int First, int Count)
{
    /// <summary>1 if the label is in the range, and otherwise 0. A branch on that could not be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountOf(int label) => (int)((ulong)((long)(uint)(label - First) - Count) >> 63);
}

/// <summary>
/// The communities within which Leiden refines. Each gets a range of labels for its groups, so that a label shows where it belongs
/// without a look-up, and the volumes that a vertex compares lie side by side.
/// </summary>
internal sealed class Enclosures
{
    private readonly LabelRange[] _ranges;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Enclosures(int[] communities, LevelScratch scratch)
    {
        (int[] ends, int[] labels) = (scratch.ZeroedCounters(communities.Length + 1), LargeArrays.Uninitialized<int>(communities.Length));
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = ends[communities[vertex] + 1]++;
        }

        for (int community = 0; community < communities.Length; community++)
        {
            ends[community + 1] += ends[community];
        }

        LabelRange[] ranges = scratch.Ranges(communities.Length);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            int first = ends[communities[vertex]];
            (ranges[vertex], labels[vertex]) = (new(first, ends[communities[vertex] + 1] - first), first + labels[vertex]);
        }

        (_ranges, Singletons) = (ranges, labels);
    }

    /// <summary>A label of its own for each vertex, to start from.</summary>
    public int[] Singletons { get; }

    public LabelRange LabelsOpenTo(int vertex) => _ranges[vertex];
}
