using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Collections;

/// <summary>Partitions as arrays of a label for each vertex. Labels are below the number of vertices.</summary>
internal static class Labels
{
    public static int[] Singletons(int vertices)
    {
        int[] labels = LargeArrays.Uninitialized<int>(vertices);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = vertex;
        }

        return labels;
    }

    /// <summary>Numbers the labels from 0 in the order of their first vertices, in place, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Renumber(int[] labels, int[]? zeroed = null)
    {
        (int[] numbers, int count) = (zeroed ?? new int[labels.Length], 0);
        foreach (ref int label in labels.AsSpan())
        {
            ref int number = ref numbers[label];
            label = (number != 0 ? number : number = ++count) - 1;
        }

        return count;
    }

    /// <summary>The label of each vertex's group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Compose(int[] groupOf, int[] labelOfGroup)
    {
        int[] labels = LargeArrays.Uninitialized<int>(groupOf.Length);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = labelOfGroup[groupOf[vertex]];
        }

        return labels;
    }

    /// <summary>The labels of groups that each lie within one label, renumbered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] OfGroups(int[] labels, int[] groupOf, int groups, int[] zeroed)
    {
        (int[] numbers, int[] ofGroups, int count) = (zeroed, LargeArrays.Uninitialized<int>(groups), 0);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            ref int number = ref numbers[labels[vertex]];
            ofGroups[groupOf[vertex]] = (number != 0 ? number : number = ++count) - 1;
        }

        return ofGroups;
    }
}
