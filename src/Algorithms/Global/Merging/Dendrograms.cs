using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Merging;

/// <summary>Builds the dendrogram that an order of the edges gives.</summary>
internal static class Dendrograms
{
    /// <summary>Joins the ends of each of these edges in turn, unless they are together already.</summary>
    /// <param name="communities">Chooses the level. Null for the finest one of the highest modularity.</param>
    public static Dendrogram Of(EdgeList graph, IEnumerable<int> order, int? communities)
    {
        UnionForest forest = new(graph.Vertices);
        int[] clusters = Labels.Singletons(graph.Vertices);
        long[] volumes = [.. graph.Strengths];
        List<Join> joins = [];
        List<Int128> squares = [volumes.Aggregate(Int128.Zero, (sum, volume) => sum + Math.BigMul(volume, volume))];
        foreach (int edge in order)
        {
            int first = forest.Find(graph.Edges[edge].First);
            int second = forest.Find(graph.Edges[edge].Second);
            if (first != second)
            {
                joins.Add(new(Math.Min(clusters[first], clusters[second]), Math.Max(clusters[first], clusters[second])));
                squares.Add(squares[^1] + (2 * Math.BigMul(volumes[first], volumes[second])));
                int root = forest.Unite(first, second);
                clusters[root] = graph.Vertices + joins.Count - 1;
                volumes[root] = volumes[first] + volumes[second];
            }
        }

        // The volume that each join takes inside. The last entry is what stays outside.
        long[] closed = new long[joins.Count + 1];
        foreach (WeightedEdge edge in graph.Edges)
        {
            closed[Math.Min(forest.UnitedBy(edge.First, edge.Second), joins.Count)] += 2 * edge.Weight;
        }

        LevelFigures[] figures = new LevelFigures[closed.Length];
        long inside = graph.Volume - closed.Sum();
        double whole = graph.Volume;
        (Int128 Quality, int Level) best = (Int128.MinValue, 0);
        for (int level = 0; level < figures.Length; level++)
        {
            figures[level] = new(graph.Vertices - level, inside / whole, (double)squares[level] / whole / whole);
            Int128 quality = Math.BigMul(inside, graph.Volume) - squares[level];
            if (quality > best.Quality)
            {
                best = (quality, level);
            }

            inside += closed[level];
        }

        return new([.. joins], figures, graph.Vertices - communities ?? best.Level);
    }

    /// <exception cref="JobRefusedException">No level of a whole dendrogram of the graph has that many communities.</exception>
    public static void CheckCut(EdgeList graph, int? communities)
    {
        if (communities is not { } wanted)
        {
            return;
        }

        UnionForest forest = new(graph.Vertices);
        Array.ForEach(graph.Edges, edge => forest.Unite(edge.First, edge.Second));
        if (wanted < forest.Sets || wanted > graph.Vertices)
        {
            throw new JobRefusedException(
                $"--communities must be from {forest.Sets}, the graph's components, to {graph.Vertices}, its vertices, not {wanted}.",
                overLimit: false);
        }
    }
}
