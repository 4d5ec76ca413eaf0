using System.Numerics;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Generators;

/// <summary>
/// The recursive matrix model (Chakrabarti, Zhan and Faloutsos, 2004), with the chances of the Graph 500 benchmark.
/// <para>Objective: each edge falls into a quarter of the adjacency matrix, then into a quarter of that, and so on.
/// One quarter is far likelier than the others, which gives a dense core of hubs and no groups.</para>
/// <para>Guarantees: the graph is simple, so loops and repeats are lost. A vertex's number says nothing of its degree.</para>
/// <para>Cost: a step for each bit of a vertex's number in each edge, and 8 bytes an edge.</para>
/// </summary>
public static class RmatModel
{
    private const double BothLow = 0.57;
    private const double OneLow = 0.19;
    private const int DrawsPerPart = 1 << 16;

    public static long EstimateMemory(int vertices, long draws) => (2L * sizeof(int) * vertices) + (sizeof(long) * draws);

    public static GeneratedGraph Generate(int vertices, int draws, long seed)
    {
        int[] numbers = new RandomStream(seed, -1).Permutation(vertices);
        long[] keys = LargeArrays.Uninitialized<long>(draws);
        Parallel.For(0, (int)(((long)draws + DrawsPerPart - 1) / DrawsPerPart), part =>
        {
            RandomStream random = new(seed, part);
            foreach (ref long key in keys.AsSpan(part * DrawsPerPart, Math.Min(DrawsPerPart, draws - (part * DrawsPerPart))))
            {
                (int row, int column) = DrawCell(vertices, random);
                key = row == column ? EdgeKey.None : EdgeKey.Of(numbers[row], numbers[column]);
            }
        });

        // The graph has sorted the keys, and reads them only later.
        GeneratedGraph graph = GeneratedGraph.Of(vertices, keys);
        for (int place = keys.Length - 1; place > 0; place--)
        {
            keys[place] = keys[place] == keys[place - 1] ? EdgeKey.None : keys[place];
        }

        return graph;
    }

    /// <summary>The matrix has a power of two for its side, so a cell beyond the vertices is drawn again.</summary>
    private static (int Row, int Column) DrawCell(int vertices, RandomStream random)
    {
        while (true)
        {
            int row = 0;
            int column = 0;
            for (int bits = BitOperations.Log2((uint)vertices - 1) + 1; bits > 0; bits--)
            {
                double draw = random.NextDouble();
                bool isHighRow = draw >= BothLow + OneLow;
                bool isHighColumn = isHighRow ? draw >= BothLow + (2 * OneLow) : draw >= BothLow;
                row = (2 * row) + (isHighRow ? 1 : 0);
                column = (2 * column) + (isHighColumn ? 1 : 0);
            }

            if (row < vertices && column < vertices)
            {
                return (row, column);
            }
        }
    }
}
