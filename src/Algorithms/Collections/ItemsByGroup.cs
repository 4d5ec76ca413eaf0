using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Collections;

/// <summary>A range of vertices sorted by group, and in rising order within each.</summary>
internal sealed class ItemsByGroup
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ItemsByGroup(int[] groupOf, int groups, int first, int end, int[]? starts = null, int[]? all = null)
    {
        starts ??= LargeArrays.Cleared<int>(groups + 1);
        all ??= LargeArrays.Uninitialized<int>(end - first);
        foreach (int group in groupOf.AsSpan(first..end))
        {
            starts[group]++;
        }

        for (int group = 0; group < groups; group++)
        {
            starts[group + 1] += starts[group];
        }

        for (int vertex = end - 1; vertex >= first; vertex--)
        {
            all[--starts[groupOf[vertex]]] = vertex;
        }

        (Starts, All) = (starts, all);
    }

    public int[] Starts { get; }

    public int[] All { get; }

    public ReadOnlySpan<int> this[int group] => All.AsSpan(Starts[group]..Starts[group + 1]);
}
