namespace Coterie.Algorithms.Generators;

/// <summary>
/// The configuration model on simple graphs, sampled by double edge swaps (Fosdick, Larremore, Nishimura and Ugander, 2018).
/// <para>Objective: a graph drawn uniformly from those with the degrees of a given one.</para>
/// <para>Guarantees: every vertex keeps its degree, and there is no loop or repeated edge. The draw becomes uniform as
/// the swaps grow in number.</para>
/// <para>Cost: constant time for a swap, and 18 bytes for an edge.</para>
/// </summary>
public static class ConfigurationModel
{
    public static long EstimateMemory(long edges) => (sizeof(long) * edges) + EdgeSet.BytesFor(edges);

    /// <param name="edges">Those of a simple graph.</param>
    public static GeneratedGraph Generate(int vertices, IEnumerable<(int One, int Other)> edges, int swapsPerEdge, long seed)
    {
        long[] keys = [.. edges.Select(edge => EdgeKey.Of(edge.One, edge.Other))];
        StubMatching.SwapEdges(keys, (long)swapsPerEdge * keys.Length, new(seed));
        return GeneratedGraph.Of(vertices, keys);
    }
}
