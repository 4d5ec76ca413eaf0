using BenchmarkDotNet.Attributes;
using Coterie.Algorithms.Generators;

namespace Coterie.Benchmarks.Kernels;

/// <summary>Generating graphs that do not fit the processor's cache.</summary>
public class GeneratorBenchmarks : KernelBenchmarks
{
    private const int Vertices = 500_000;
    private const int Steps = 5_000_000;

    private double _birth;

    // Where few vertices die, the old ones gather many children.
    public override void SetUp() => _birth = Shape == GraphShape.Hubs ? 0.9 : 0.6;

    [Benchmark]
    public object Planted() => MemoryGraph.Generate(Shape, Vertices);

    [Benchmark]
    public object BirthDeath()
    {
        BirthDeathProcess process = new(_birth, seed: 1);
        for (int step = 0; step < Steps; step++)
        {
            process.Step();
        }

        return process.Snapshot();
    }
}
