using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Results;

/// <summary>The volumes and cuts of all communities of each kind of grouping, in one scan of the edges.</summary>
internal static class WeightScans
{
    /// <summary>For each of the levels, by label. An edge is followed up the levels only until its ends meet.</summary>
    public static LevelWeights[] OfLevels(WholeRows rows, NestedLabels levels)
    {
        LevelWeights[] tables = Array.ConvertAll(levels.Counts, count => Zeroes(count, rows));
        long[] volumesOfParts = new long[levels.PartCount];
        rows.Scan((vertex, ends, weights, strength) =>
        {
            int part = levels.PartOf[vertex];
            Interlocked.Add(ref volumesOfParts[part], strength);
            ends = KeepOutside(ends, weights, levels.PartOf, part);
            foreach (ref int end in ends)
            {
                end = levels.PartOf[end];
            }

            for (int level = 0; level < tables.Length && !ends.IsEmpty; level++)
            {
                int own = levels.LabelOfPart[level][part];
                if (own >= 0)
                {
                    ends = KeepOutside(ends, weights, levels.LabelOfPart[level], own);
                    Interlocked.Add(ref tables[level].Cuts[own], Sum(weights[..ends.Length]));
                }
            }
        });
        for (int level = 0; level < tables.Length; level++)
        {
            AddUp(volumesOfParts, levels.LabelOfPart[level], tables[level].Volumes);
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

    /// <summary>Moves the edges whose ends have another label to the front, and returns those ends.</summary>
    private static Span<int> KeepOutside(Span<int> ends, Span<long> weights, int[] labels, int own)
    {
        int kept = 0;
        for (int i = 0; i < ends.Length; i++)
        {
            ends[kept] = ends[i];
            weights[kept] = weights[i];
            kept += labels[ends[i]] != own ? 1 : 0;
        }

        return ends[..kept];
    }

    private static void AddUp(long[] amounts, int[] labels, long[] sums)
    {
        for (int i = 0; i < amounts.Length; i++)
        {
            if (labels[i] >= 0)
            {
                sums[labels[i]] += amounts[i];
            }
        }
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
