using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Merging;

internal readonly record struct WeightedEdge(int First, int Second, long Weight);

/// <summary>
/// A whole graph on one worker, with whole-number weights. Edges go from the lower vertex to the higher, and are sorted
/// by their ends.
/// </summary>
/// <param name="Strengths">With any weight inside a coarse vertex.</param>
internal sealed record EdgeList(WeightedEdge[] Edges, long[] Strengths, long Volume)
{
    public int Vertices => Strengths.Length;

    /// <summary>The bytes of a list, and of the rows that it is made from.</summary>
    public static long EstimateMemory(JobSize size) => (28 * size.Vertices) + ((size.Weighted ? 40 : 24) * size.Edges);

    /// <summary>Reads all shards, without the other workers.</summary>
    public static EdgeList Read(JobContext job)
    {
        job.Report("loading", 0);
        return Gather(Team.Solo, job.RunAside(alone => LevelGraph.Load(alone)));
    }

    /// <summary>Gives every worker the edges of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static EdgeList Gather(Team team, LevelGraph graph)
    {
        WeightedEdge[] edges = GC.AllocateUninitializedArray<WeightedEdge>((int)Math.Min(graph.Rows.Arcs, graph.Arcs / 2));
        int count = 0;
        for (int vertex = graph.Rows.First; vertex < graph.Rows.End; vertex++)
        {
            Row row = graph.Rows[vertex];
            int start = count;
            bool sorted = true;
            for (int i = 0; i < row.Targets.Length; i++)
            {
                if (row.Targets[i] > vertex)
                {
                    sorted &= count == start || edges[count - 1].Second < row.Targets[i];
                    edges[count++] = new(vertex, row.Targets[i], row.WeightAt(i));
                }
            }

            if (!sorted)
            {
                edges.AsSpan(start..count).Sort((one, other) => one.Second - other.Second);
            }
        }

        Array.Resize(ref edges, count);
        return new(team.Gather(edges), graph.Strengths, graph.Volume);
    }
}
