using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Results;

/// <summary>
/// Nested levels as steps from the groups of one level to those of the next. A level's groups are its communities by label,
/// and after them what is unassigned there. Each step is smaller than the last, so a scan finds the later ones in the cache.
/// </summary>
internal sealed class NestedLabels
{
    private const int Unknown = -1;

    /// <param name="labelsAt">Each vertex's label on a level, from 0 for the finest. A negative one means that it is unassigned.</param>
    public NestedLabels(int vertices, int levels, Func<int, int[]> labelsAt)
    {
        Steps = new int[levels][];
        Communities = new int[levels];
        Groups = new int[levels];
        int[] groupOf = Labels.Singletons(vertices);
        for (int level = 0; level < levels; level++)
        {
            AddStep(level, labelsAt(level), groupOf);
        }
    }

    /// <summary>For each level, the group there of each group of the level before. Before the first are the vertices.</summary>
    public int[][] Steps { get; }

    /// <summary>How many communities each level has.</summary>
    public int[] Communities { get; }

    /// <summary>How many groups each level has.</summary>
    public int[] Groups { get; }

    /// <param name="groupOf">Each vertex's group on the level before, which this brings up to the level.</param>
    private void AddStep(int level, int[] labels, int[] groupOf)
    {
        int groups = 0;
        foreach (int label in labels)
        {
            groups = Math.Max(groups, label + 1);
        }

        Communities[level] = groups;
        int[] step = LargeArrays.Uninitialized<int>(level == 0 ? groupOf.Length : Groups[level - 1]);
        Array.Fill(step, Unknown);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            ref int next = ref step[groupOf[vertex]];
            if (next == Unknown)
            {
                next = labels[vertex] >= 0 ? labels[vertex] : groups++;
            }

            groupOf[vertex] = next;
        }

        Steps[level] = step;
        Groups[level] = groups;
    }
}
