namespace Coterie.Algorithms.Collections;

/// <summary>Partitions as arrays with a label for each vertex. Labels are below the number of vertices.</summary>
internal static class Labels
{
    /// <summary>The label of a vertex that is in no community, where there may be such.</summary>
    public const int None = -1;

    public static int[] Singletons(int vertices)
    {
        int[] labels = LargeArrays.Uninitialized<int>(vertices);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = vertex;
        }

        return labels;
    }

    /// <summary>Returns the first label that was ever offered to this cell. The cell starts as 0, and holds that label plus one.</summary>
    public static int KeepFirst(ref int cell, int label)
    {
        if (cell == 0)
        {
            cell = label + 1;
        }

        return cell - 1;
    }

    /// <summary>Numbers the labels from 0 in the order of their first vertices, in place, and returns how many there are.</summary>
    /// <param name="zeroed">An array to work in, with a 0 for each vertex. By default a new one.</param>
    public static int Renumber(int[] labels, int[]? zeroed = null)
    {
        int[] numbers = zeroed ?? new int[labels.Length];
        int count = 0;
        foreach (ref int label in labels.AsSpan())
        {
            label = KeepFirst(ref numbers[label], count);
            count += label == count ? 1 : 0;
        }

        return count;
    }

    /// <summary>How many vertices have each label.</summary>
    public static long[] Sizes(int[] labels, int count)
    {
        long[] sizes = LargeArrays.Cleared<long>(count);
        foreach (int label in labels)
        {
            if (label != None)
            {
                sizes[label]++;
            }
        }

        return sizes;
    }

    /// <summary>The sum of the values of the vertices with each label.</summary>
    public static long[] Sums(long[] values, int[] labels, int count)
    {
        long[] sums = LargeArrays.Cleared<long>(count);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            if (labels[vertex] != None)
            {
                sums[labels[vertex]] += values[vertex];
            }
        }

        return sums;
    }

    /// <summary>How many labels there are, if they are numbered from 0.</summary>
    public static int Count(int[] labels)
    {
        int highest = None;
        foreach (int label in labels)
        {
            highest = Math.Max(highest, label);
        }

        return highest + 1;
    }

    /// <summary>The label of each vertex's group, or <see cref="None"/> if it has no group.</summary>
    public static int[] Compose(int[] groupOf, int[] labelOfGroup)
    {
        int[] labels = LargeArrays.Uninitialized<int>(groupOf.Length);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            int group = groupOf[vertex];
            labels[vertex] = group == None ? None : labelOfGroup[group];
        }

        return labels;
    }

    /// <summary>The label of each group, numbered as by <see cref="Renumber"/>. All members of a group must have the same label.</summary>
    /// <param name="zeroed">An array to work in, with a 0 for each vertex.</param>
    public static int[] CommunityOfEachGroup(int[] labels, int[] groupOf, int groups, int[] zeroed)
    {
        int[] ofGroups = LargeArrays.Uninitialized<int>(groups);
        int count = 0;
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            int number = KeepFirst(ref zeroed[labels[vertex]], count);
            count += number == count ? 1 : 0;
            ofGroups[groupOf[vertex]] = number;
        }

        return ofGroups;
    }
}
