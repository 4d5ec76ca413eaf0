using Coterie.Algorithms;
using Coterie.Algorithms.Local.Growth;
using Coterie.Engine.Searches;

namespace Coterie.Tests.Support;

/// <summary>A kernel's view of a <see cref="PlainGraph"/> that fails if something is read before it was loaded.</summary>
internal sealed class StrictView(PlainGraph graph) : IGraphView
{
    private readonly int[][] _neighbours = [.. graph.Rows.Select(row => row.Keys.ToArray())];
    private readonly double[][] _weights = [.. graph.Rows.Select(row => graph.Weighted ? row.Values.ToArray() : [])];
    private readonly double[] _strengths = [.. graph.Vertices.Select(graph.Strength)];
    private HashSet<int> _loadedRows = [];
    private HashSet<int> _loadedStrengths = [];
    private readonly Workspace _workspace = new();

    public int VertexCount => graph.Count;

    public long EdgeCount { get; } = graph.Edges.Count();

    public double Volume { get; } = graph.Vertices.Sum(graph.Strength);

    public double RootVolume { get; } = 2 * graph.Edges.Sum(edge => Math.Sqrt(graph.Weight(edge.Source, edge.Target)));

    public bool Weighted => graph.Weighted;

    public long EffortSpent { get; private set; }

    /// <summary>Another view of the same graph, with nothing loaded.</summary>
    public StrictView Reopen()
    {
        StrictView view = (StrictView)MemberwiseClone();
        view._loadedRows = [];
        view._loadedStrengths = [];
        return view;
    }

    /// <summary>Runs a method's kernel. All runs on one view share a workspace, as a worker's do.</summary>
    public async Task<Found<SearchDetails>> SearchAsync(SearchMethod method, params int[] seeds)
    {
        _loadedRows.Clear();
        _loadedStrengths.Clear();
        Effort effort = new(method.Effort);
        Search search = new(this, [.. seeds.Distinct().Order()], method.MaxSize, method.RandomSeed, effort);
        ValueTask<string[]> NameAsync(int[] members) => new([.. members.Select(vertex => graph.Names[vertex])]);
        Found<SearchDetails> found = await SearchKernels.RunAsync(method, new(search, _workspace, NameAsync));
        EffortSpent = effort.Spent;
        return found;
    }

    public ValueTask LoadRowsAsync(ReadOnlySpan<int> vertices) => Load(_loadedRows, vertices);

    public ValueTask LoadStrengthsAsync(ReadOnlySpan<int> vertices) => Load(_loadedStrengths, vertices);

    public ReadOnlySpan<int> Neighbours(int vertex) => _neighbours[Loaded(_loadedRows, vertex)];

    public ReadOnlySpan<double> Weights(int vertex) => _weights[Loaded(_loadedRows, vertex)];

    public double Strength(int vertex) => _strengths[Loaded(_loadedStrengths, vertex)];

    private static int Loaded(HashSet<int> loaded, int vertex) =>
        loaded.Contains(vertex) ? vertex : throw new InvalidOperationException($"{vertex} was not loaded.");

    private static ValueTask Load(HashSet<int> loaded, ReadOnlySpan<int> vertices)
    {
        foreach (int vertex in vertices)
        {
            loaded.Add(vertex);
        }

        return default;
    }
}
