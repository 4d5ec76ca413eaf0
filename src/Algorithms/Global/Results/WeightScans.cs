using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Results;

/// <summary>The volumes and cuts of all communities of each kind of grouping, in one scan of the edges.</summary>
internal static class WeightScans
{
    /// <summary>For each of the levels, by label. An edge is followed up the levels only until its ends meet.</summary>
    public static LevelWeights[] OfLevels(WholeRows rows, NestedLabels levels)
    {
        int[][] steps = levels.Steps;
        long[][] cuts = Array.ConvertAll(levels.Groups, LargeArrays.Cleared<long>);
        long[] volumes = new long[rows.VertexCount];
        rows.Scan((vertex, ends, weights, strength) =>
        {
            volumes[vertex] = strength;
            int own = vertex;
            for (int level = 0; level < steps.Length && !ends.IsEmpty; level++)
            {
                own = steps[level][own];
                ends = StepUp(ends, weights, steps[level], own);
                Interlocked.Add(ref cuts[level][own], Sum(weights[..ends.Length]));
            }
        });

        LevelWeights[] tables = new LevelWeights[steps.Length];
        for (int level = 0; level < tables.Length; level++)
        {
            volumes = AddUp(volumes, steps[level], levels.Groups[level]);
            Range communities = ..levels.Communities[level];
            tables[level] = new(volumes[communities], cuts[level][communities], rows.Scale);
        }

        return tables;
    }

    /// <summary>By cluster. A join's cut is those of its two parts, less the edges between them.</summary>
    public static LevelWeights OfDendrogram(WholeRows rows, Dendrogram dendrogram)
    {
        int vertices = dendrogram.Vertices;
        IReadOnlyList<Join> joins = dendrogram.Joins;
        UnionForest forest = Replay(dendrogram);
        LevelWeights clusters = Zeroes(vertices + joins.Count, rows);
        long[] between = new long[joins.Count];
        rows.Scan((vertex, ends, weights, strength) =>
        {
            Add(clusters, vertex, strength, cut: strength);
            for (int i = 0; i < ends.Length && ends[i] < vertex; i++)
            {
                int join = forest.UnitedBy(vertex, ends[i]);
                if (join < between.Length)
                {
                    Interlocked.Add(ref between[join], weights[i]);
                }
            }
        });
        for (int join = 0; join < joins.Count; join++)
        {
            (int first, int second) = joins[join];
            clusters.Volumes[vertices + join] = clusters.Volumes[first] + clusters.Volumes[second];
            clusters.Cuts[vertices + join] = clusters.Cuts[first] + clusters.Cuts[second] - (2 * between[join]);
        }

        return clusters;
    }

    /// <summary>By place in the list. An edge is inside every community that has both its ends.</summary>
    public static LevelWeights OfCover(WholeRows rows, CommunityList list)
    {
        int[][] communitiesOf = [.. Enumerable.Range(0, rows.VertexCount).Select(list.CommunitiesOf)];
        LevelWeights communities = Zeroes(list.Count, rows);
        rows.Scan((vertex, ends, weights, strength) =>
        {
            foreach (int community in communitiesOf[vertex])
            {
                long cut = 0;
                for (int i = 0; i < ends.Length; i++)
                {
                    cut += communitiesOf[ends[i]].AsSpan().Contains(community) ? 0 : weights[i];
                }

                Add(communities, community, strength, cut);
            }
        });
        return communities;
    }

    /// <summary>A plain loop, which a command need not compile as it starts.</summary>
    public static long Sum(ReadOnlySpan<long> weights)
    {
        long sum = 0;
        foreach (long weight in weights)
        {
            sum += weight;
        }

        return sum;
    }

    private static LevelWeights Zeroes(int communities, WholeRows rows) => new(new long[communities], new long[communities], rows.Scale);

    private static void Add(LevelWeights sums, int community, long strength, long cut)
    {
        Interlocked.Add(ref sums.Volumes[community], strength);
        Interlocked.Add(ref sums.Cuts[community], cut);
    }

    /// <summary>Replaces each end by its group one level up, and returns those outside the own. Their weights move with them.</summary>
    private static Span<int> StepUp(Span<int> ends, Span<long> weights, int[] step, int own)
    {
        // In a loop of their own, the look-ups do not wait for each other's cache misses.
        foreach (ref int end in ends)
        {
            end = step[end];
        }

        int kept = 0;
        for (int i = 0; i < ends.Length; i++)
        {
            int end = ends[i];
            ends[kept] = end;
            weights[kept] = weights[i];
            kept += end != own ? 1 : 0;
        }

        return ends[..kept];
    }

    private static long[] AddUp(long[] amounts, int[] groupOf, int groups)
    {
        long[] sums = new long[groups];
        for (int i = 0; i < amounts.Length; i++)
        {
            if (groupOf[i] >= 0)
            {
                sums[groupOf[i]] += amounts[i];
            }
        }

        return sums;
    }

    /// <summary>A forest whose unions are the joins, in their order.</summary>
    private static UnionForest Replay(Dendrogram dendrogram)
    {
        UnionForest forest = new(dendrogram.Vertices);
        int[] memberOf = Labels.Singletons(dendrogram.Vertices + dendrogram.Joins.Count);
        for (int join = 0; join < dendrogram.Joins.Count; join++)
        {
            (int first, int second) = dendrogram.Joins[join];
            memberOf[dendrogram.Vertices + join] = forest.Unite(memberOf[first], memberOf[second]);
        }

        return forest;
    }
}
