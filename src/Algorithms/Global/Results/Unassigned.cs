using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Results;

/// <summary>Goes between partitions with vertices of <see cref="Labels.None"/>, and those in which each such vertex is alone.</summary>
internal static class Unassigned
{
    /// <summary>Numbered in the order of their first vertices. The same array if no vertex is unassigned.</summary>
    public static int[] MakeAlone(int[] labels, out int count)
    {
        count = Labels.Count(labels);
        if (!labels.AsSpan().Contains(Labels.None))
        {
            return labels;
        }

        int[] all = [.. labels];
        foreach (ref int label in all.AsSpan())
        {
            label = label == Labels.None ? count++ : label;
        }

        Labels.Renumber(all);
        return all;
    }

    /// <summary>The nested levels without the vertices that are unassigned in <paramref name="answer"/>.</summary>
    public static List<int[]> TakeOut(IReadOnlyList<int[]> levels, int[] answer)
    {
        List<int[]> rest = [];
        bool[] isKept = Array.ConvertAll(answer, label => label != Labels.None);
        foreach (int[] parents in levels)
        {
            int[] numbers = new int[parents.Length];
            List<int> kept = [];
            int count = 0;
            for (int item = 0; item < parents.Length; item++)
            {
                if (isKept[item])
                {
                    kept.Add(Labels.KeepFirst(ref numbers[parents[item]], count));
                    count += kept[^1] == count ? 1 : 0;
                }
                else if (rest.Count == 0)
                {
                    kept.Add(Labels.None);
                }
            }

            rest.Add([.. kept]);
            isKept = Array.ConvertAll(numbers, number => number != 0);
        }

        return rest;
    }
}
