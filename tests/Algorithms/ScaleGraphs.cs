namespace Coterie.Tests.Algorithms;

/// <summary>Graphs whose groups are runs of consecutive vertices, and which a single resolution or weighting does not do justice.</summary>
internal static class ScaleGraphs
{
    /// <summary>Regions of circles. Each vertex knows most of its circle, draws two edges in its region, and seldom one anywhere.</summary>
    public static PlainGraph OfTwoScales(int regions, int circles, int size)
    {
        Random random = new(1);
        int regionSize = circles * size;
        PlainGraph graph = PlainGraph.Empty(regions * regionSize, weighted: false);
        foreach (int vertex in graph.Vertices)
        {
            for (int other = vertex - (vertex % size); other < vertex; other++)
            {
                graph.AddEdge(vertex, other, random.NextDouble() < 0.9 ? 1 : 0);
            }

            graph.AddEdge(vertex, vertex - (vertex % regionSize) + random.Next(regionSize), 1);
            graph.AddEdge(vertex, vertex - (vertex % regionSize) + random.Next(regionSize), 1);
            graph.AddEdge(vertex, random.Next(graph.Count), random.NextDouble() < 0.2 ? 1 : 0);
        }

        return graph;
    }

    /// <summary>One edge leads from each clique to the next (Fortunato and Barthélemy, 2007).</summary>
    public static PlainGraph RingOfCliques(int cliques, int size)
    {
        PlainGraph graph = PlainGraph.Empty(cliques * size, weighted: false);
        foreach (int vertex in graph.Vertices)
        {
            for (int other = vertex - (vertex % size); other < vertex; other++)
            {
                graph.AddEdge(vertex, other, 1);
            }

            graph.AddEdge(vertex, (vertex + 1) % graph.Count, vertex % size == size - 1 ? 1 : 0);
        }

        return graph;
    }

    /// <summary>Groups of 20, with weights from 1 to a million that have nothing to do with them.</summary>
    public static PlainGraph WithMisleadingWeights()
    {
        Random random = new(2);
        return Reweighted(PlainGraph.Planted(200, 20, 8, 1), _ => Math.Round(Math.Pow(1e6, Math.Pow(random.NextDouble(), 3))));
    }

    /// <summary>A random graph in which only the weights show the groups of 20.</summary>
    public static PlainGraph WithTellingWeights() =>
        Reweighted(PlainGraph.Planted(100, 100, 40, 0), edge => edge.Source / 20 == edge.Target / 20 ? 10 : 1);

    public static PlainGraph Reweighted(PlainGraph graph, Func<(int Source, int Target, double Weight), double> weigh)
    {
        PlainGraph copy = PlainGraph.Empty(graph.Count, weighted: true);
        graph.Edges.ToList().ForEach(edge => copy.AddEdge(edge.Source, edge.Target, weigh(edge)));
        return copy;
    }
}
