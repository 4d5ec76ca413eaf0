namespace Coterie.Algorithms.Pictures;

/// <param name="Source">A place in <see cref="Excerpt.Vertices"/>, as the target is.</param>
public readonly record struct ExcerptEdge(int Source, int Target, double Weight);

/// <summary>
/// As much of a set of vertices as a picture can hold, with its fringe: the outsiders that have most links to it. Of a
/// larger set it takes a dense piece, by adding the vertex with most links to those taken. Long rows are sampled, so
/// the cost follows the limits and not the graph.
/// </summary>
/// <param name="Vertices">The members, then the fringe.</param>
/// <param name="Edges">Those with a member at one end or both.</param>
public sealed record Excerpt(int[] Vertices, int Members, bool MoreFringe, ExcerptEdge[] Edges, int EdgesLeftOut)
{
    public const int MostEdges = 10_000;

    private const int LinksCounted = 1 << 20;
    private const int StartsTried = 256;
    private const double GoldenRatio = 0.6180339887498949;

    /// <param name="set">In rising order. Null for the whole graph.</param>
    /// <param name="seeds">Members that come first.</param>
    /// <remarks>The rows of all the excerpt's vertices are loaded afterwards.</remarks>
    public static async Task<Excerpt> CutAsync(IGraphView graph, int[]? set, int[] seeds, int limit, int fringeLimit)
    {
        int size = set?.Length ?? graph.VertexCount;
        int[] members = size <= limit
            ? [.. Enumerable.Range(0, size).Select(Member)]
            : await GrowAsync(graph, size, Member, Holds, seeds, limit);
        await graph.LoadRowsAsync(members);
        Dictionary<int, int> links = [];
        foreach (int outsider in members.SelectMany(member => Sample(graph, member, limit)).Where(vertex => !Holds(vertex)))
        {
            links[outsider] = links.GetValueOrDefault(outsider) + 1;
        }

        int[] fringe = [.. links.OrderByDescending(link => link.Value)
            .ThenBy(link => link.Key)
            .Take(fringeLimit)
            .Select(link => link.Key)];
        await graph.LoadRowsAsync(fringe);
        int[] vertices = [.. members, .. fringe];
        List<ExcerptEdge> edges = FindEdges(graph, vertices, members.Length);
        return new(
            vertices,
            members.Length,
            links.Count > fringe.Length,
            Thin(edges, vertices.Length),
            Math.Max(0, edges.Count - MostEdges));

        int Member(int place) => set?[place] ?? place;

        bool Holds(int vertex) => set is null || Array.BinarySearch(set, vertex) >= 0;
    }

    private static async Task<int[]> GrowAsync(
        IGraphView graph, int size, Func<int, int> member, Func<int, bool> holds, int[] seeds, int limit)
    {
        if (seeds.Length == 0)
        {
            int[] tried = [.. Enumerable.Range(0, StartsTried).Select(i => member((int)((long)i * size / StartsTried)))];
            await graph.LoadRowsAsync(tried);
            seeds = [tried.MaxBy(vertex => graph.Neighbours(vertex).Length)];
        }

        PriorityQueue<int, (int MinusLinks, int Vertex)> next = new(seeds.Select(seed => (seed, (int.MinValue, seed))));
        HashSet<int> taken = [];
        Dictionary<int, int> links = [];
        for (int untried = 0; taken.Count < limit;)
        {
            int vertex = next.Count > 0 ? next.Dequeue() : member(untried++);
            if (taken.Add(vertex))
            {
                await graph.LoadRowsAsync([vertex]);
                foreach (int neighbour in Sample(graph, vertex, limit).Where(other => !taken.Contains(other) && holds(other)))
                {
                    links[neighbour] = links.GetValueOrDefault(neighbour) + 1;
                    next.Enqueue(neighbour, (-links[neighbour], neighbour));
                }
            }
        }

        return [.. taken.Order()];
    }

    private static int[] Sample(IGraphView graph, int vertex, int rows) =>
        EvenSample.Of(graph.Neighbours(vertex), LinksCounted / rows);

    private static List<ExcerptEdge> FindEdges(IGraphView graph, int[] vertices, int members)
    {
        List<ExcerptEdge> edges = [];
        for (int source = 0; source < members; source++)
        {
            ReadOnlySpan<int> row = graph.Neighbours(vertices[source]);
            for (int target = source + 1; target < vertices.Length; target++)
            {
                int position = row.BinarySearch(vertices[target]);
                if (position >= 0)
                {
                    edges.Add(new(source, target, graph.Weighted ? graph.Weights(vertices[source])[position] : 1));
                }
            }
        }

        return edges;
    }

    /// <summary>
    /// An edge is the likelier to stay the fewer others its ends have, so that thinning leaves no vertex adrift.
    /// </summary>
    private static ExcerptEdge[] Thin(List<ExcerptEdge> edges, int vertices)
    {
        if (edges.Count <= MostEdges)
        {
            return [.. edges];
        }

        int[] degrees = new int[vertices];
        foreach (ExcerptEdge edge in edges)
        {
            degrees[edge.Source]++;
            degrees[edge.Target]++;
        }

        // Multiples of the golden ratio, modulo 1, stand in for random numbers.
        return
        [
            .. edges.Index()
                .OrderBy(edge => edge.Index * GoldenRatio % 1 * Math.Min(degrees[edge.Item.Source], degrees[edge.Item.Target]))
                .Take(MostEdges)
                .Select(edge => edge.Item),
        ];
    }
}
