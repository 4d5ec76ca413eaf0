using Coterie.Algorithms.Global.Results;

namespace Coterie.Algorithms.Pictures;

/// <summary>
/// The last joins of a dendrogram, as a dendrogram of their own whose leaves are the clusters that they start from.
/// </summary>
/// <param name="FirstLevel">The level of the leaves.</param>
/// <param name="Leaves">The first vertex of each, and its size.</param>
public sealed record TruncatedDendrogram(int FirstLevel, (int Vertex, int Size)[] Leaves, Join[] Joins)
{
    public static TruncatedDendrogram Of(Dendrogram whole, int mostJoins)
    {
        int first = Math.Max(0, whole.Joins.Count - mostJoins);
        int below = whole.Vertices + first;
        (int Vertex, int Size)[] clusters = new (int, int)[below];
        for (int cluster = 0; cluster < below; cluster++)
        {
            clusters[cluster] = cluster < whole.Vertices ? (cluster, 1) : Union(whole.Joins[cluster - whole.Vertices]);
        }

        Join[] joins = [.. whole.Joins.Skip(first)];
        int[] leaves = [.. joins.SelectMany(join => new[] { join.First, join.Second }).Where(cluster => cluster < below).Order()];
        Join[] renumbered = Array.ConvertAll(joins, join => new Join(Number(join.First), Number(join.Second)));
        return new(first, Array.ConvertAll(leaves, leaf => clusters[leaf]), renumbered);

        int Number(int cluster) => cluster < below ? Array.BinarySearch(leaves, cluster) : leaves.Length + cluster - below;

        (int Vertex, int Size) Union(Join join)
        {
            (int Vertex, int Size) one = clusters[join.First];
            (int Vertex, int Size) other = clusters[join.Second];
            return (Math.Min(one.Vertex, other.Vertex), one.Size + other.Size);
        }
    }
}
