using BenchmarkDotNet.Attributes;

namespace Coterie.Benchmarks.Kernels;

public enum GraphShape
{
    /// <summary>Degrees up to 50, and groups of 20 to 500.</summary>
    Planted,

    /// <summary>The same mean degree, but degrees up to a hundredth of the vertices, and groups up to twice that.</summary>
    Hubs,
}

/// <summary>Benchmarks that run on one thread, on a generated graph of each shape.</summary>
public abstract class KernelBenchmarks
{
    [ParamsAllValues]
    public GraphShape Shape { get; set; }

    [GlobalSetup]
    public abstract void SetUp();
}
