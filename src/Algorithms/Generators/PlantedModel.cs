using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Generators;

/// <summary>
/// A benchmark with planted groups, after Lancichinetti, Fortunato and Radicchi (2008).
/// <para>Objective: degrees and group sizes follow power laws, and a share of each vertex's edges, the mixing, leaves
/// its group.</para>
/// <para>Guarantees: the graph is simple, the groups are a partition with sizes in range, and a vertex's number says
/// nothing of its group. An edge for which the groups have no room is left out.</para>
/// <para>Cost: time in proportion to the edges. It holds 8 bytes for each, and 10 more for each between groups.</para>
/// </summary>
public static class PlantedModel
{
    public static long EstimateMemory(int vertices, long edges, double mixing) =>
        (32L * vertices) + (sizeof(long) * edges) + EdgeSet.BytesFor((long)(mixing * edges));

    /// <summary>Whether groups with sizes in this range can add up to the vertices.</summary>
    public static bool CanSplit(int vertices, int least, int most) => (long)(vertices / least) * most >= vertices;

    /// <param name="sizes">Its ends are whole numbers for which <see cref="CanSplit"/> holds.</param>
    public static (GeneratedGraph Graph, int EdgesWithin, int EdgesBetween) Generate(
        int vertices, PowerLaw degrees, PowerLaw sizes, double mixing, long seed)
    {
        RandomStream random = new(seed, -1);
        int[] inner = LargeArrays.Uninitialized<int>(vertices);
        int[] outer = LargeArrays.Uninitialized<int>(vertices);
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            int degree = degrees.Draw(random);
            outer[vertex] = random.Round(mixing * degree);
            inner[vertex] = degree - outer[vertex];
        }

        int[][] groups = AssignToGroups(inner, DrawSizes(vertices, sizes, random), random);
        int[] groupOf = LargeArrays.Uninitialized<int>(vertices);
        int[] starts = new int[groups.Length + 1];
        for (int group = 0; group < groups.Length; group++)
        {
            int mates = groups[group].Length - 1;
            foreach (int vertex in groups[group])
            {
                // A vertex that is too large for its group shrinks on both sides, and so keeps its mixing.
                groupOf[vertex] = group;
                outer[vertex] = inner[vertex] > mates
                    ? random.Round((double)outer[vertex] * mates / inner[vertex])
                    : outer[vertex];
                inner[vertex] = Math.Min(inner[vertex], mates);
            }

            starts[group + 1] = starts[group] + (groups[group].Sum(vertex => inner[vertex]) / 2);
        }

        long[] edges = LargeArrays.Uninitialized<long>(starts[^1] + (outer.Sum() / 2));
        Parallel.For(0, groups.Length, group =>
        {
            Memory<long> within = edges.AsMemory(starts[group]..starts[group + 1]);
            StubMatching.PairStubs(within, groups[group], vertex => inner[vertex], new(seed, group));
        });
        StubMatching.PairStubs(
            edges.AsMemory(starts[^1]), Enumerable.Range(0, vertices), vertex => outer[vertex], random, groupOf);
        int within = CountEdges(edges.AsSpan(..starts[^1]));
        int between = CountEdges(edges.AsSpan(starts[^1]..));
        return (GeneratedGraph.Of(vertices, edges) with { Groups = groups }, within, between);
    }

    private static int CountEdges(ReadOnlySpan<long> keys) => keys.Length - keys.Count(EdgeKey.None);

    /// <summary>Sizes that add up to the vertices, the largest first.</summary>
    internal static int[] DrawSizes(int vertices, PowerLaw law, RandomStream random)
    {
        List<int> sizes = [];
        long excess = -vertices;
        while (excess < 0)
        {
            sizes.Add(law.Draw(random));
            excess += sizes[^1];
        }

        if (sizes.Count * law.Least > vertices)
        {
            excess -= sizes[^1];
            sizes.RemoveAt(sizes.Count - 1);
        }

        for (int group = sizes.Count - 1; excess != 0; group--)
        {
            int size = (int)Math.Clamp(sizes[group] - excess, law.Least, law.Most);
            excess = excess + size - sizes[group];
            sizes[group] = size;
        }

        return [.. sizes.OrderDescending()];
    }

    /// <summary>A counting sort, with equals in random order.</summary>
    private static int[] ByFallingDegree(int[] degrees, RandomStream random)
    {
        int[] next = new int[degrees.Max() + 2];
        int[] order = new int[degrees.Length];
        Array.ForEach(degrees, degree => next[degree]++);
        for (int degree = next.Length - 2; degree >= 0; degree--)
        {
            next[degree] += next[degree + 1];
        }

        for (int vertex = 0; vertex < degrees.Length; vertex++)
        {
            int place = next[degrees[vertex] + 1]++;
            order[place] = vertex;
        }

        int start = 0;
        for (int degree = next.Length - 2; degree >= 0; degree--)
        {
            int end = next[degree + 1];
            random.Shuffle(order.AsSpan(start..end));
            start = end;
        }

        return order;
    }

    /// <summary>
    /// By falling inner degree, each vertex takes a random free place in the groups that are large enough for it, or
    /// else in the largest.
    /// </summary>
    private static int[][] AssignToGroups(int[] inner, int[] sizes, RandomStream random)
    {
        int[][] groups = Array.ConvertAll(sizes, size => new int[size]);
        int[] filled = new int[sizes.Length];
        List<int> freePlaces = new(inner.Length);
        int opened = 0;
        foreach (int vertex in ByFallingDegree(inner, random))
        {
            while (opened < sizes.Length
                && (sizes[opened] > inner[vertex] || freePlaces.Count == 0 || sizes[opened] == sizes[opened - 1]))
            {
                freePlaces.AddRange(Enumerable.Repeat(opened, sizes[opened]));
                opened++;
            }

            int place = random.Below(freePlaces.Count);
            int group = freePlaces[place];
            freePlaces.RemoveUnordered(place);
            groups[group][filled[group]++] = vertex;
        }

        Array.ForEach(groups, Array.Sort);
        return groups;
    }
}
