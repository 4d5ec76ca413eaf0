using BenchmarkDotNet.Attributes;
using Coterie.Algorithms.Global;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Overlapping;

namespace Coterie.Benchmarks.Kernels;

/// <summary>Whole methods, each on a graph small enough to take less than a second.</summary>
public class MethodBenchmarks : KernelBenchmarks
{
    private MemoryGraph _tiny = null!;
    private MemoryGraph _small = null!;
    private MemoryGraph _medium = null!;
    private MemoryGraph _large = null!;

    public override void SetUp()
    {
        _tiny = new(Shape, 200);
        _small = new(Shape, 2_000);
        _medium = new(Shape, 20_000);
        _large = new(Shape, 200_000);
    }

    [Benchmark]
    public object? Leiden() => LeidenKernel.Run(_large.NewJob(), new PartitionRules());

    /// <summary>On a small graph the vertices move one by one.</summary>
    [Benchmark]
    public object? SmallLeiden() => LeidenKernel.Run(_small.NewJob(), new PartitionRules());

    [Benchmark]
    public object? GreedyModularity() => GreedyModularityKernel.Run(_medium.NewJob(), communities: null);

    [Benchmark]
    public object? GirvanNewman() => GirvanNewmanKernel.Run(_tiny.NewJob(), communities: null, samples: null);

    [Benchmark]
    public object? ComTector() => ComTectorKernel.Run(_medium.NewJob(), overlap: 0.3, maxCliques: 50_000_000);

    [Benchmark]
    public object? BigClam() => BigClamKernel.Run(_small.NewJob(), communities: 20, threshold: null);
}
