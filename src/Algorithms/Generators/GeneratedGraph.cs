using System.Globalization;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Generators;

/// <summary>
/// A simple graph on the vertices 0 to n − 1. They are called 1 to n, unless they have <see cref="Numbers"/> or
/// <see cref="Names"/>.
/// </summary>
/// <param name="Edges">In rising order, and the same each time that they are read.</param>
public sealed record GeneratedGraph(int Vertices, IEnumerable<(int Low, int High)> Edges)
{
    /// <summary>For the models that hold their edges: both ends of each must fit one span.</summary>
    public const int MostHeldEdges = 1_000_000_000;

    private const int EdgesInBatch = 4096;

    public int[]? Numbers { get; init; }

    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>The groups that the model has planted, each in rising order.</summary>
    public int[][] Groups { get; init; } = [];

    public int NumberOf(int vertex) => Numbers?[vertex] ?? (vertex + 1);

    public string NameOf(int vertex) => Names?[vertex] ?? NumberOf(vertex).ToString(CultureInfo.InvariantCulture);

    /// <summary>Reads the edges in batches, so that the scattered counts wait for memory together.</summary>
    /// <param name="visit">Is shown each batch.</param>
    public int[] CountDegrees(Action<(int Low, int High)[]>? visit = null)
    {
        int[] degrees = LargeArrays.Cleared<int>(Vertices);
        foreach ((int, int)[] batch in Edges.Chunk(EdgesInBatch))
        {
            foreach ((int low, int high) in batch)
            {
                degrees[low]++;
                degrees[high]++;
            }

            visit?.Invoke(batch);
        }

        return degrees;
    }

    /// <summary>Takes over an array of <see cref="EdgeKey"/>s, in any order and with gaps.</summary>
    public static GeneratedGraph Of(int vertices, long[] keys)
    {
        EdgeKey.Sort(keys, vertices);
        return new(vertices, Read(keys));
    }

    private static IEnumerable<(int, int)> Read(long[] keys)
    {
        foreach (long key in keys)
        {
            if (key != EdgeKey.None)
            {
                yield return EdgeKey.Ends(key);
            }
        }
    }
}
