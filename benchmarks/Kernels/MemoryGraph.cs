using Coterie.Algorithms;
using Coterie.Algorithms.Generators;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Benchmarks.Kernels;

/// <summary>A generated graph without weights, and the host of jobs on it that report nothing and take no checkpoints.</summary>
internal sealed class MemoryGraph : IGraphView, IJobHost
{
    private const double MeanDegree = 18;
    private const double Mixing = 0.3;

    private static readonly WorkerThreads OneThread = new(1, null, CancellationToken.None);

    private readonly int[] _starts;
    private readonly int[] _neighbours;

    public MemoryGraph(GraphShape shape, int vertices)
    {
        GeneratedGraph graph = Generate(shape, vertices);
        int[] degrees = graph.CountDegrees();
        _starts = new int[vertices + 1];
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            _starts[vertex + 1] = _starts[vertex] + degrees[vertex];
        }

        // The edges come in rising order, so each row does too.
        _neighbours = new int[_starts[^1]];
        int[] next = [.. _starts];
        foreach ((int low, int high) in graph.Edges)
        {
            _neighbours[next[low]++] = high;
            _neighbours[next[high]++] = low;
        }
    }

    public int VertexCount => _starts.Length - 1;

    public long EdgeCount => _neighbours.Length / 2;

    public double Volume => _neighbours.Length;

    public double RootVolume => Volume;

    public bool Weighted => false;

    public static GeneratedGraph Generate(GraphShape shape, int vertices)
    {
        int mostDegree = shape == GraphShape.Hubs ? Math.Max(vertices / 100, 100) : 50;
        int mostSize = Math.Min(Math.Max(500, 2 * mostDegree), vertices / 2);
        PowerLaw degrees = new PowerLaw(2, 1, mostDegree).WithMean(MeanDegree);
        return PlantedModel.Generate(vertices, degrees, new(1.5, 20, mostSize), Mixing, seed: 1).Graph;
    }

    public JobContext NewJob() => new(this, Team.Solo, OneThread, randomSeed: 0, new());

    public ValueTask LoadRowsAsync(ReadOnlySpan<int> vertices) => ValueTask.CompletedTask;

    public ValueTask LoadStrengthsAsync(ReadOnlySpan<int> vertices) => ValueTask.CompletedTask;

    public ReadOnlySpan<int> Neighbours(int vertex) => _neighbours.AsSpan(_starts[vertex].._starts[vertex + 1]);

    public ReadOnlySpan<double> Weights(int vertex) => [];

    public double Strength(int vertex) => _starts[vertex + 1] - _starts[vertex];

    public IGraphView OpenGraph() => this;

    public int[] ShareOut(int parts) => [.. Enumerable.Range(0, parts + 1).Select(part => (int)((long)VertexCount * part / parts))];

    public void Report(string phase, double fraction)
    {
    }

    public void Note(string note)
    {
    }

    public void Reserve(long bytes)
    {
    }

    public bool WantsCheckpoint(bool atPhaseBoundary) => false;

    public void SaveCheckpoint(Bundle state)
    {
    }
}
