using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.QuasiCliques;

/// <summary>
/// Ever tighter upper bounds on the size of a quasi-clique that holds the seeds (Conde-Céspedes, Ngonmang and Viennet).
/// B0 = ⌈d/α⌉. B1 is at most the largest B0 of a neighbour. B2 is the largest size that enough neighbours have a B0 for.
/// For several seeds, each bound is the least of theirs.
/// </summary>
public readonly record struct SizeBounds(long B0, long B1, long B2)
{
    /// <summary>The rows of the seeds and the rows of their neighbours must be loaded.</summary>
    internal static SizeBounds Of(Search search, MajorityRule rule, List<int> degrees)
    {
        SizeBounds least = new(long.MaxValue, long.MaxValue, long.MaxValue);
        foreach (int seed in search.Seeds)
        {
            degrees.Clear();
            foreach (int neighbour in search.Graph.Neighbours(seed))
            {
                degrees.Add(search.Graph.Neighbours(neighbour).Length);
            }

            search.Effort.Spend(4L * degrees.Count);
            SizeBounds own = Of(rule, degrees.AsSpan());
            least = new(Math.Min(least.B0, own.B0), Math.Min(least.B1, own.B1), Math.Min(least.B2, own.B2));
        }

        return least;
    }

    private static SizeBounds Of(MajorityRule rule, Span<int> neighbourDegrees)
    {
        neighbourDegrees.Sort();
        int degree = neighbourDegrees.Length;
        int best = degree == 0 ? 0 : neighbourDegrees[^1];

        // B2 follows from the h-index: the most neighbours that each have at least as many neighbours themselves.
        int index = 0;
        while (index < degree && neighbourDegrees[degree - 1 - index] > index)
        {
            index++;
        }

        return new(rule.LargestFor(degree), rule.LargestFor(Math.Min(degree, best)), rule.LargestFor(index));
    }
}

/// <param name="Valid">Whether the members are connected and obey the rule.</param>
public readonly record struct QuasiCliqueFigures(bool Valid, SizeBounds Bounds);
