using Coterie.Contracts.Storage;

namespace Coterie.Engine.Graphs;

/// <summary>Works from the stored counts of degrees, which say how many vertices have each degree above 0.</summary>
internal static class DegreeStatistics
{
    /// <summary>The counts with that of the isolated vertices, if there are any.</summary>
    public static SortedDictionary<int, int> WithIsolated(Totals totals, Dictionary<int, int> degrees)
    {
        SortedDictionary<int, int> counts = new(degrees);
        int isolated = totals.Vertices - degrees.Values.Sum();
        if (isolated > 0)
        {
            counts[0] = isolated;
        }

        return counts;
    }

    public static GraphFacts Summarize(Totals totals, Dictionary<int, int> degrees, IEnumerable<string> notes)
    {
        int isolated = totals.Vertices - degrees.Values.Sum();
        int[] occurring = [.. degrees.Keys];
        Array.Sort(occurring);
        int least = isolated > 0 || occurring.Length == 0 ? 0 : occurring[0];
        int most = occurring.Length == 0 ? 0 : occurring[^1];

        int median = 0;
        int counted = isolated;
        for (int i = 0; i < occurring.Length && counted <= (totals.Vertices - 1) / 2; i++)
        {
            median = occurring[i];
            counted += degrees[median];
        }

        return new(totals.Vertices, totals.Edges, totals.Weighted, least, median, most, isolated, [.. notes]);
    }
}
