using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Results;

/// <summary>The volumes and cuts of all communities of each kind of grouping, in one scan of the edges.</summary>
internal static class WeightScans
{
    /// <summary>For each level, by label. An edge is followed up the levels only until its ends meet.</summary>
    public static LevelWeights[] OfHierarchy(WholeRows rows, Hierarchy hierarchy)
    {
        int[][] parents = ParentsOf(hierarchy);
        LevelWeights[] levels = [.. hierarchy.Figures.Select(figures => Zeroes((int)figures.Communities, rows))];
        rows.Scan((vertex, ends, weights, strength) =>
        {
            int own = vertex;
            for (int level = 0; level < levels.Length && parents[level][own] >= 0; level++)
            {
                own = parents[level][own];
                int outside = 0;
                long cut = 0;
                for (int i = 0; i < ends.Length; i++)
                {
                    int other = ends[i] < 0 ? -1 : parents[level][ends[i]];
                    if (other != own)
                    {
                        cut += weights[i];
                        ends[outside] = other;
                        weights[outside] = weights[i];
                        outside++;
                    }
                }

                ends = ends[..outside];
                Add(levels[level], own, strength, cut);
            }
        });
        return levels;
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

    private static LevelWeights Zeroes(int communities, WholeRows rows) => new(new long[communities], new long[communities], rows.Scale);

    private static void Add(LevelWeights sums, int community, long strength, long cut)
    {
        Interlocked.Add(ref sums.Volumes[community], strength);
        Interlocked.Add(ref sums.Cuts[community], cut);
    }

    /// <summary>For each level, the label there of each label of the level before. Before the first are the vertices.</summary>
    private static int[][] ParentsOf(Hierarchy hierarchy)
    {
        int[][] parents = new int[hierarchy.Count][];
        int[] finer = hierarchy.LabelsAt(0);
        parents[0] = finer;
        for (int level = 1; level < parents.Length; level++)
        {
            int[] coarser = hierarchy.LabelsAt(level);
            parents[level] = new int[hierarchy.Figures[level - 1].Communities];
            for (int vertex = 0; vertex < finer.Length; vertex++)
            {
                if (finer[vertex] >= 0)
                {
                    parents[level][finer[vertex]] = coarser[vertex];
                }
            }

            finer = coarser;
        }

        return parents;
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
