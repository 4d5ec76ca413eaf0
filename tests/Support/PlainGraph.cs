using System.Globalization;
using System.Text;
using Coterie.Formats;
using Coterie.Formats.Containers;
using Coterie.Formats.Graphs;
using Coterie.Formats.Registry;

namespace Coterie.Tests.Support;

/// <summary>A graph in the plainest form, for checking the product against. Vertices are numbered as they first appear.</summary>
internal sealed class PlainGraph : IGraphSink
{
    private readonly Dictionary<string, int> _numbers = [];

    public List<string> Names { get; } = [];

    public List<SortedDictionary<int, double>> Rows { get; } = [];

    public bool Weighted { get; set; }

    /// <summary>In a two-mode graph, the vertices below this number are one side.</summary>
    public int? FirstSideSize { get; set; }

    public IReadOnlyList<string> Notes { get; private set; } = [];

    public int Count => Names.Count;

    public IEnumerable<int> Vertices => Enumerable.Range(0, Count);

    public IEnumerable<(int Source, int Target, double Weight)> Edges =>
        Vertices.SelectMany(vertex => Rows[vertex].Where(arc => arc.Key > vertex).Select(arc => (vertex, arc.Key, arc.Value)));

    /// <summary>The edges in a canonical order, such as "a-b:2 b-c:1".</summary>
    public string Summary => string.Join(' ', Edges
        .Select(edge =>
            string.Join('-', new[] { Names[edge.Source], Names[edge.Target] }.Order(StringComparer.Ordinal))
                + (Weighted ? $":{edge.Weight}" : ""))
        .Order(StringComparer.Ordinal));

    public int this[string name] => _numbers[name];

    public static PlainGraph Read(byte[] bytes, string? name = null, ReadingHints? hints = null, InputLimits? limits = null)
    {
        PlainGraph graph = new();
        using UnpackedFile file = new(new MemoryStream(bytes), name, limits ?? new());
        graph.Weighted = GraphReader.Read(file, hints ?? new(), graph).Weighted;
        graph.Notes = file.Notes;
        return graph;
    }

    public static PlainGraph Read(
        string text, string? name = null, ReadingHints? hints = null) => Read(Encoding.UTF8.GetBytes(text), name, hints);

    /// <summary>From "a b 2, b c".</summary>
    public static PlainGraph Of(string edges) => Read(edges.Replace(", ", "\n"));

    public static PlainGraph Load(string path) => Read(File.ReadAllBytes(path), Path.GetFileName(path));

    public static PlainGraph Public(string file) => Load(Files.Public(file));

    /// <summary>Groups of some density joined by sparse noise, with vertices named by their numbers. Some may be isolated.</summary>
    public static PlainGraph Random(Random random, int vertices, bool weighted = false)
    {
        PlainGraph graph = Empty(vertices, weighted);
        int groups = random.Next(1, 2 + (vertices / 7));
        double inside = 0.15 + (0.85 * random.NextDouble());
        double between = 2 * random.NextDouble() / vertices;
        for (int source = 0; source < vertices; source++)
        {
            for (int target = 0; target < source; target++)
            {
                if (random.NextDouble() < (source % groups == target % groups ? inside : between))
                {
                    graph.AddEdge(source, target, weighted ? random.Next(1, 40) / 8.0 : 1);
                }
            }
        }

        return graph;
    }

    /// <summary>As <see cref="Random"/>, but with two sides of any sizes, and only the edges between them.</summary>
    public static PlainGraph RandomTwoMode(Random random, int vertices, bool weighted = false)
    {
        PlainGraph graph = Empty(vertices, weighted);
        graph.FirstSideSize = random.Next(1, vertices);
        foreach ((int source, int target, double weight) in Random(random, vertices, weighted).Edges)
        {
            if (source < graph.FirstSideSize && target >= graph.FirstSideSize)
            {
                graph.AddEdge(source, target, weight);
            }
        }

        return graph;
    }

    /// <summary>Groups of consecutive vertices. Each vertex draws some edges inside its group and some to anywhere.</summary>
    public static PlainGraph Planted(int vertices, int groupSize, int inside, int outside, int seed = 1)
    {
        PlainGraph graph = Empty(vertices, weighted: false);
        Random random = new(seed);
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            for (int i = 0; i < inside + outside; i++)
            {
                graph.AddEdge(
                    vertex,
                    i < inside ? Math.Min(vertices - 1, vertex - (vertex % groupSize) + random.Next(groupSize)) : random.Next(vertices),
                    1);
            }
        }

        return graph;
    }

    public static PlainGraph Empty(int vertices, bool weighted)
    {
        PlainGraph graph = new() { Weighted = weighted };
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            graph.AddVertex(vertex);
        }

        return graph;
    }

    public int AddVertex(ReadOnlySpan<byte> name) => AddVertex(Encoding.UTF8.GetString(name));

    public int AddVertex(long name) => AddVertex(name.ToString(CultureInfo.InvariantCulture));

    public int AddVertex(string name)
    {
        if (_numbers.TryAdd(name, Count))
        {
            Names.Add(name);
            Rows.Add([]);
        }

        return _numbers[name];
    }

    public void AddEdge(int source, int target, double weight)
    {
        if (source != target && weight > 0)
        {
            double sum = Rows[source].GetValueOrDefault(target) + weight;
            Rows[target][source] = sum;
            Rows[source][target] = sum;
        }
    }

    /// <summary>An edge list. Each vertex also has a self-loop, so that isolated ones are kept.</summary>
    public string ToEdgeList() => string.Concat(Edges.Concat(Vertices.Select(vertex => (Source: vertex, Target: vertex, Weight: 1.0)))
        .Select(edge => $"{Names[edge.Source]} {Names[edge.Target]}{(Weighted ? $" {edge.Weight}" : "")}\n"));

    public byte[] Write(string format)
    {
        System.Buffers.ArrayBufferWriter<byte> output = new();
        GraphWriter writer = GraphFormats.Named(format).CreateWriter(new(Count, Edges.Count(), Weighted), output);
        writer.Begin();
        Names.ForEach(name => writer.WriteVertex(name, -1));
        Edges.ToList().ForEach(edge => writer.WriteEdge(Names[edge.Source], Names[edge.Target], edge.Weight));
        writer.Finish();
        return output.WrittenSpan.ToArray();
    }

    public double Weight(int source, int target) => Weighted ? Rows[source][target] : 1;

    public double Strength(int vertex) => Rows[vertex].Keys.Sum(other => Weight(vertex, other));

    public int LinksInto(int vertex, IEnumerable<int> set) => set.Count(Rows[vertex].ContainsKey);

    public HashSet<int> Reach(IEnumerable<int> from, IReadOnlyCollection<int> within)
    {
        HashSet<int> reached = [.. from];
        HashSet<int> allowed = [.. within];
        for (Queue<int> queue = new(reached); queue.TryDequeue(out int vertex);)
        {
            Rows[vertex].Keys.Where(other => allowed.Contains(other) && reached.Add(other)).ToList().ForEach(queue.Enqueue);
        }

        return reached;
    }

    public bool IsConnected(IReadOnlyCollection<int> set) => Reach(set.Take(1), set).Count == set.Count;

    public bool IsQuasiClique(IReadOnlyCollection<int> set, decimal alpha) =>
        set.Count == 1 || (set.Count > 0 && set.All(member => LinksInto(member, set) > alpha * (set.Count - 1)) && IsConnected(set));

    public (int Alpha, int Beta) AlphaBeta(IReadOnlyCollection<int> set) =>
        (Vertices.Except(set)
            .Select(outsider => LinksInto(outsider, set))
            .DefaultIfEmpty()
            .Max(), set.Min(member => LinksInto(member, set)) + 1);

    public double Modularity(IEnumerable<IReadOnlyCollection<int>> communities, double resolution = 1)
    {
        double volume = Vertices.Sum(Strength);
        return communities.Select(members => members.ToHashSet()).Sum(set =>
            (set.Sum(member => Rows[member].Keys.Where(set.Contains).Sum(other => Weight(member, other))) / volume)
            - (resolution * Math.Pow(set.Sum(Strength) / volume, 2)));
    }

    /// <summary>As "abc/def".</summary>
    public string Spell(IEnumerable<IEnumerable<int>> communities) =>
        string.Join('/', communities.Select(members => string.Concat(members.Select(v => Names[v]).Order(StringComparer.Ordinal)))
            .Order(StringComparer.Ordinal));

    public double? Conductance(IReadOnlyCollection<int> set)
    {
        double cut = set.Sum(member => Rows[member].Keys.Except(set).Sum(other => Weight(member, other)));
        double smaller = Math.Min(set.Sum(Strength), Vertices.Except(set).Sum(Strength));
        return smaller > 0 ? cut / smaller : null;
    }
}
