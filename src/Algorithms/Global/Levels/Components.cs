using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// Connected components, by a union-find forest that all threads share. A root is always the least vertex of its tree,
/// so the answer does not depend on the order of the unions.
/// </summary>
internal static class Components
{
    /// <summary>The first vertex of each vertex's component.</summary>
    /// <param name="labels">Only edges between vertices of one label count. Null for all edges.</param>
    public static int[] Find(JobContext job, LevelGraph graph, int[]? labels)
    {
        int[] parents = Labels.Singletons(graph.VertexCount);
        Chunks chunks = Chunks.Of(graph.Rows.First, graph.Rows.End, job.Threads);
        job.Threads.For(chunks.Count, (_, chunk) => UniteNeighbours(graph.Rows, chunks[chunk], labels, parents));
        if (job.Team.Size > 1)
        {
            // A worker's forest connects the same vertices as its edges do, and is much smaller.
            IEnumerable<int> children = Enumerable.Range(0, parents.Length).Where(vertex => parents[vertex] != vertex);
            TreeEdge[] own = [.. children.Select(vertex => new TreeEdge(vertex, parents[vertex]))];
            Array.ForEach(job.Team.Gather(own), edge => Unite(parents, edge.Vertex, edge.Parent));
        }

        // A parent is less than its child, so it already points to the root when the child's turn comes.
        foreach (ref int parent in parents.AsSpan())
        {
            parent = parents[parent];
        }

        return parents;
    }

    private static void UniteNeighbours(RowStore rows, (int First, int End) chunk, int[]? labels, int[] parents)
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

    private static void Unite(int[] parents, int first, int second)
    {
        while (true)
        {
            first = RootOf(parents, first);
            second = RootOf(parents, second);
            int low = Math.Min(first, second);
            int high = Math.Max(first, second);

            // The exchange fails if another thread has given the higher root a parent in the meantime.
            if (low == high || Interlocked.CompareExchange(ref parents[high], low, high) == high)
            {
                return;
            }
        }
    }

    // Shortening the path races with other threads, which is safe because it only ever writes an ancestor.
    private static int RootOf(int[] parents, int vertex)
    {
        int parent = Volatile.Read(ref parents[vertex]);
        int grandparent = Volatile.Read(ref parents[parent]);
        while (grandparent != parent)
        {
            parents[vertex] = grandparent;
            vertex = parent;
            parent = grandparent;
            grandparent = Volatile.Read(ref parents[parent]);
        }

        return parent;
    }

    private readonly record struct TreeEdge(int Vertex, int Parent);
}
