namespace Coterie.Algorithms.Collections;

/// <summary>A range of numbered items, such as vertices, sorted by group and in rising order within each.</summary>
internal sealed class ItemsByGroup
{
    /// <param name="starts">An array to use for <see cref="Starts"/>, all 0 and longer than the number of groups.</param>
    /// <param name="all">An array to use for <see cref="All"/>, with room for the items.</param>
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

        // Each entry is now the end of its group, and filling from the back turns it into the start.
        for (int item = end - 1; item >= first; item--)
        {
            ref int start = ref starts[groupOf[item]];
            start--;
            all[start] = item;
        }

        Starts = starts;
        All = all;
    }

    /// <summary>Where each group starts in <see cref="All"/>, and where the last one ends.</summary>
    public int[] Starts { get; }

    public int[] All { get; }

    public ReadOnlySpan<int> this[int group] => All.AsSpan(Starts[group]..Starts[group + 1]);
}
