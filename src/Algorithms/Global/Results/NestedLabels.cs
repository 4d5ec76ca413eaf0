namespace Coterie.Algorithms.Global.Results;

/// <summary>
/// Nested levels of labels, stated for the parts that none of them divides: the communities of the finest level, and each vertex
/// that is unassigned there. Tables by part are much smaller than tables by vertex, so a scan of the edges finds them in the cache.
/// </summary>
internal sealed class NestedLabels
{
    /// <param name="labelsAt">Each vertex's label on a level, from 0 for the finest. A negative one means that it is unassigned.</param>
    public NestedLabels(int levels, Func<int, int[]> labelsAt)
    {
        int[] finest = labelsAt(0);
        PartCount = CountLabels(finest);
        PartOf = new int[finest.Length];
        for (int vertex = 0; vertex < finest.Length; vertex++)
        {
            PartOf[vertex] = finest[vertex] >= 0 ? finest[vertex] : PartCount++;
        }

        LabelOfPart = new int[levels][];
        Counts = new int[levels];
        for (int level = 0; level < levels; level++)
        {
            LabelOfPart[level] = ByPart(level == 0 ? finest : labelsAt(level));
            Counts[level] = CountLabels(LabelOfPart[level]);
        }
    }

    public int PartCount { get; }

    /// <summary>By vertex.</summary>
    public int[] PartOf { get; }

    /// <summary>By level, and then by part.</summary>
    public int[][] LabelOfPart { get; }

    /// <summary>How many labels each level has.</summary>
    public int[] Counts { get; }

    private static int CountLabels(int[] labels)
    {
        int highest = -1;
        foreach (int label in labels)
        {
            highest = Math.Max(highest, label);
        }

        return highest + 1;
    }

    private int[] ByPart(int[] labels)
    {
        int[] byPart = new int[PartCount];
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            byPart[PartOf[vertex]] = labels[vertex];
        }

        return byPart;
    }
}
