namespace Coterie.Algorithms.Measures;

/// <summary>Sets of vertices that may overlap, with the sets of each vertex at hand.</summary>
public sealed class SetFamily
{
    private readonly ILookup<int, int> _setsOf;

    public SetFamily(IEnumerable<IEnumerable<int>> sets)
    {
        Sets = [.. sets.Select(set => set.Distinct().ToArray()).Where(set => set.Length > 0)];
        _setsOf = Sets.Index()
            .SelectMany(set => set.Item, (set, vertex) => (vertex, set.Index))
            .ToLookup(pair => pair.vertex, pair => pair.Index);
    }

    public IReadOnlyList<int[]> Sets { get; }

    /// <summary>How many are in a set.</summary>
    public int Vertices => _setsOf.Count;

    public bool IsPartition => Vertices == Sets.Sum(set => (long)set.Length);

    public bool Holds(int vertex) => _setsOf.Contains(vertex);

    public IEnumerable<int> SetsOf(int vertex) => _setsOf[vertex];

    /// <summary>For each set that meets these vertices, how many it shares with them.</summary>
    public IEnumerable<KeyValuePair<int, int>> Overlaps(IEnumerable<int> vertices) =>
        vertices.SelectMany(SetsOf).CountBy(set => set);

    public SetFamily Within(Func<int, bool> keeps) => new(Sets.Select(set => set.Where(keeps)));
}
