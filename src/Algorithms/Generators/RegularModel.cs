using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Generators;

/// <summary>
/// Random regular graphs by the pairing model (Bollobás, 1980), with clashes repaired by edge swaps.
/// <para>Objective: a graph drawn uniformly from those in which every vertex has the same degree.</para>
/// <para>Guarantees: the degrees are exact and the graph is simple. The draw is close to uniform, but not exactly so.</para>
/// <para>Cost: time in proportion to the edges, and 18 bytes for each. A dense graph is made as the complement of a
/// sparse one.</para>
/// </summary>
public static class RegularModel
{
    // Repairs bias the draw where they are a large share of the edges, as in small graphs. Further swaps wash that out.
    private const long SwapsPerEdge = 20;
    private const long MostSwaps = 1 << 21;

    /// <summary>The edges that are held: those of the graph or of its complement.</summary>
    public static long HeldEdges(int vertices, int degree) => (long)vertices * Math.Min(degree, vertices - 1 - degree) / 2;

    public static long EstimateMemory(int vertices, int degree) => ConfigurationModel.EstimateMemory(HeldEdges(vertices, degree));

    /// <param name="degree">Below <paramref name="vertices"/>, and even if that is odd.</param>
    public static GeneratedGraph Generate(int vertices, int degree, long seed)
    {
        RandomStream random = new(seed);
        int heldDegree = Math.Min(degree, vertices - 1 - degree);
        long[] edges = LargeArrays.Uninitialized<long>((int)HeldEdges(vertices, degree));
        bool allPaired = false;
        while (!allPaired)
        {
            allPaired = StubMatching.PairStubs(edges, Enumerable.Range(0, vertices), _ => heldDegree, random);
        }

        StubMatching.SwapEdges(edges, Math.Min(SwapsPerEdge * edges.Length, MostSwaps), random);
        GeneratedGraph held = GeneratedGraph.Of(vertices, edges);
        return heldDegree == degree ? held : new(vertices, Complement(held));
    }

    private static IEnumerable<(int, int)> Complement(GeneratedGraph graph)
    {
        using IEnumerator<(int, int)> absent = graph.Edges.GetEnumerator();
        bool more = absent.MoveNext();
        for (int low = 0; low < graph.Vertices; low++)
        {
            for (int high = low + 1; high < graph.Vertices; high++)
            {
                if (more && absent.Current == (low, high))
                {
                    more = absent.MoveNext();
                }
                else
                {
                    yield return (low, high);
                }
            }
        }
    }
}
