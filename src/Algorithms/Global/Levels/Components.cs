using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>Connected components, by a forest that all threads link at once. A root is the least vertex of its tree, so no order of linking shows.</summary>
internal static class Components
{
    /// <summary>The first vertex of each vertex's component.</summary>
    /// <param name="labels">Only edges between vertices of one label count. Null for all edges.</param>
    public static int[] Find(JobContext job, LevelGraph graph, int[]? labels)
    {
        int[] parents = Labels.Singletons(graph.VertexCount);
        Chunks chunks = Chunks.Of(graph.Rows.First, graph.Rows.End, job.Threads);
        job.Threads.For(chunks.Count, (_, chunk) => LinkRows(graph.Rows, chunks[chunk], labels, parents));
        if (job.Team.Size > 1)
        {
            // A worker's forest stands for all its edges.
            Link[] own =
                [.. Enumerable.Range(0, parents.Length).Where(vertex => parents[vertex] != vertex).Select(vertex => new Link(vertex, parents[vertex]))];
            Array.ForEach(job.Team.Gather(own), link => Unite(parents, link.Vertex, link.Parent));
        }

        return Flatten(parents);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LinkRows(RowStore rows, (int First, int End) chunk, int[]? labels, int[] parents)
    {
        for (int vertex = chunk.First; vertex < chunk.End; vertex++)
        {
            foreach (int neighbour in rows[vertex].Targets)
            {
                if (neighbour < vertex && (labels is null || labels[neighbour] == labels[vertex]))
                {
                    Unite(parents, vertex, neighbour);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Unite(int[] parents, int first, int second)
    {
        while ((first = RootOf(parents, first)) != (second = RootOf(parents, second)))
        {
            (int low, int high) = (Math.Min(first, second), Math.Max(first, second));
            if (Interlocked.CompareExchange(ref parents[high], low, high) == high)
            {
                return;
            }
        }
    }

    // Halving the path races with other threads, but only ever writes an ancestor.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RootOf(int[] parents, int vertex)
    {
        int parent = Volatile.Read(ref parents[vertex]);
        for (int next; (next = Volatile.Read(ref parents[parent])) != parent; (vertex, parent) = (parent, next))
        {
            parents[vertex] = next;
        }

        return parent;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Flatten(int[] parents)
    {
        foreach (ref int parent in parents.AsSpan())
        {
            parent = parents[parent];
        }

        return parents;
    }

    private readonly record struct Link(int Vertex, int Parent);
}
