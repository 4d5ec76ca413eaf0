using Coterie.Algorithms.Measures;

namespace Coterie.Engine.Comparing;

/// <summary>Compares the communities of two results, whether they come from jobs or from files.</summary>
public static class LevelComparer
{
    /// <param name="vertices">How many the two have between them.</param>
    /// <param name="limit">The most pairs to list.</param>
    public static ResultComparison Compare(ComparedLevel firstLevel, ComparedLevel secondLevel, int vertices, int limit)
    {
        bool[] isInFirst = Mark(firstLevel, vertices);
        bool[] isInSecond = Mark(secondLevel, vertices);
        SharedPart first = new(firstLevel, isInFirst, isInSecond);
        SharedPart second = new(secondLevel, isInSecond, isInFirst);
        int shared = first.Everyone.Vertices;
        if (shared == 0)
        {
            throw new CoterieException(
                ErrorCodes.InvalidRequest, "The two results have no vertex in common; do both name vertices the same way?");
        }

        bool arePartitions = first.Everyone.IsPartition && second.Everyone.IsPartition;
        Relations relations = new(first, second);
        ComparedPair[] pairs = relations.ListLargest(limit);
        return new(
            Vertices: shared,
            Nmi: arePartitions ? Agreement.NormalisedMutualInformation(first.Everyone, second.Everyone) : null,
            Ami: arePartitions ? Agreement.AdjustedMutualInformation(first.Everyone, second.Everyone) : null,
            Ari: arePartitions ? Agreement.AdjustedRandIndex(first.Everyone, second.Everyone) : null,
            OverlappingNmi: Agreement.OverlappingMutualInformation(first.Communities, second.Communities, shared),
            F1: Agreement.F1(first.Communities, second.Communities),
            First: first.Summary,
            Second: second.Summary,
            Counts: relations.Counts,
            Pairs: pairs,
            Omitted: relations.PairCount - pairs.Length);
    }

    private static bool[] Mark(ComparedLevel level, int vertices)
    {
        bool[] has = new bool[vertices];
        foreach (int vertex in level.Vertices)
        {
            has[vertex] = true;
        }

        return has;
    }
}
