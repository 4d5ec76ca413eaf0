using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// Aggregates a graph without weights into a few large groups, by counting the edges between them in a square table.
/// That reads the rows in the order in which they lie in memory, and each edge from one end only.
/// </summary>
internal static class LinkMatrix
{
    private const int MostGroups = 2048;

    /// <summary>It suits where the threads' tables together are smaller than the edges that they count.</summary>
    public static bool Suits(LevelGraph fine, int groups, int threads) =>
        fine.Rows.Weights == WeightWords.None
        && fine.Arcs <= uint.MaxValue
        && groups <= MostGroups
        && (long)threads * groups * groups < fine.Arcs / 2;

    /// <summary>Adds a row for every group to <paramref name="coarse"/>, and its weight to <paramref name="cuts"/>.</summary>
    public static void Aggregate(WorkerThreads threads, RowStore fine, int[] groupOf, RowStore coarse, long[] cuts)
    {
        int groups = cuts.Length;
        uint[][] tables = new uint[threads.Count][];
        threads.For(tables.Length, (_, table) =>
        {
            tables[table] = LargeArrays.Cleared<uint>(groups * groups);
        });

        Chunks chunks = Chunks.Of(fine.First, fine.End, threads);
        threads.For(chunks.Count, (thread, chunk) => Count(fine, chunks[chunk], groupOf, groups, tables[thread]));

        threads.For(groups, (thread, group) =>
        {
            cuts[group] = Store(tables, group, groups, coarse, thread);
        });
    }

    private static void Count(RowStore fine, (int First, int End) vertices, int[] groupOf, int groups, uint[] table)
    {
        for (int vertex = vertices.First; vertex < vertices.End; vertex++)
        {
            Span<uint> links = table.AsSpan(groupOf[vertex] * groups, groups);
            foreach (int target in fine[vertex].Targets)
            {
                // Rows without weights are copies of the stored ones, so their neighbours are in rising order.
                if (target > vertex)
                {
                    break;
                }

                links[groupOf[target]]++;
            }
        }
    }

    private static long Store(uint[][] tables, int group, int groups, RowStore coarse, int thread)
    {
        Span<uint> links = stackalloc uint[groups];
        links.Clear();
        foreach (uint[] table in tables)
        {
            for (int other = 0; other < groups; other++)
            {
                links[other] += table[(group * groups) + other] + table[(other * groups) + group];
            }
        }

        links[group] = 0;
        Row row = coarse.Add(thread, group, groups - links.Count(0u));
        long weight = 0;
        int place = 0;
        for (int other = 0; other < groups; other++)
        {
            if (links[other] != 0)
            {
                row.Targets[place] = other;
                row.NarrowWeights[place] = links[other];
                weight += links[other];
                place++;
            }
        }

        return weight;
    }
}
