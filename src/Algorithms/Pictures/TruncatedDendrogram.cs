using Coterie.Algorithms.Global.Results;

namespace Coterie.Algorithms.Pictures;

/// <summary>The last joins of a dendrogram, as a dendrogram of their own whose leaves are the clusters that they start from.</summary>
/// <param name="FirstLevel">The level of the leaves.</param>
/// <param name="Leaves">The first vertex of each, and its size.</param>
internal sealed record TruncatedDendrogram(int FirstLevel, (int Vertex, int Size)[] Leaves, Join[] Joins)
{
    public static TruncatedDendrogram Of(Dendrogram whole, int mostJoins)
    {
        int first = Math.Max(0, whole.Joins.Count - mostJoins), below = whole.Vertices + first;
        (int Vertex, int Size)[] clusters = new (int, int)[below];
        for (int cluster = 0; cluster < below; cluster++)
        {
            clusters[cluster] = cluster < whole.Vertices ? (cluster, 1) : Union(whole.Joins[cluster - whole.Vertices]);
        }

        Join[] joins = [.. whole.Joins.Skip(first)];
        int[] leaves = [.. joins.SelectMany(join => new[] { join.First, join.Second }).Where(cluster => cluster < below).Order()];
        return new(first, Array.ConvertAll(leaves, leaf => clusters[leaf]), Array.ConvertAll(joins, join => new Join(Number(join.First), Number(join.Second))));

        int Number(int cluster) => cluster < below ? Array.BinarySearch(leaves, cluster) : leaves.Length + cluster - below;

        (int, int) Union(Join join) =>
            (Math.Min(clusters[join.First].Vertex, clusters[join.Second].Vertex), clusters[join.First].Size + clusters[join.Second].Size);
    }
}
