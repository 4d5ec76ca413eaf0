using BenchmarkDotNet.Attributes;
using Coterie.Algorithms.Global.Cliques;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Overlapping.Fitting;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Benchmarks.Kernels;

/// <summary>The scans of ComTector and BigCLAM over a graph that does not fit the processor's cache.</summary>
public class ScanBenchmarks : KernelBenchmarks
{
    private const int Vertices = 500_000;
    private const int Communities = 1_000;
    private const double Background = 1e-5;

    private JobContext _job = null!;
    private LevelGraph _graph = null!;
    private Affiliations _model = null!;

    public override void SetUp()
    {
        _job = new MemoryGraph(Shape, Vertices).NewJob();
        _graph = LevelGraph.Load(_job);
        _model = Affiliations.Build(Vertices, Communities, (vertex, row) => row.Add(Affiliation.Of(vertex % Communities, 0.5)));
    }

    [Benchmark]
    public object MaximalCliques() => CliqueCensus.Take(_job, _graph, null, long.MaxValue);

    [Benchmark]
    public object Likelihood() => new Network(_job, _graph).Measure(_model, Background);
}
