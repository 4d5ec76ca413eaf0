using BenchmarkDotNet.Attributes;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Benchmarks.Kernels;

/// <summary>The three phases of Leiden on its first level, on a graph that does not fit the processor's cache.</summary>
public class LevelBenchmarks : KernelBenchmarks
{
    private static readonly int Vertices =
        int.TryParse(Environment.GetEnvironmentVariable("LEVEL_VERTICES"), out int vertices) ? vertices : 500_000;

    private readonly Modularity _objective = new(1);
    private readonly MoveScratch _scratch = new(threads: 1);
    private JobContext _job = null!;
    private LevelGraph _graph = null!;
    private Aggregation _aggregation = null!;
    private int[] _communities = [];
    private int[] _subCommunities = [];
    private int _subCommunityCount;

    public override void SetUp()
    {
        _job = new MemoryGraph(Shape, Vertices).NewJob();
        _graph = LevelGraph.Load(_job);
        _aggregation = new(_job, _scratch);
        _communities = LocalMoving();
        _subCommunities = Refinement();
        _subCommunityCount = Labels.Renumber(_subCommunities);
    }

    [Benchmark]
    public int[] LocalMoving() => new LocalMoving<Modularity>(_job, _objective, _scratch).Run(_graph, null, null, seed: 1);

    [Benchmark]
    public int[] Refinement() => new Refinement<Modularity>(_job, _objective, _scratch).Run(_graph, _communities, seed: 1);

    [Benchmark]
    public long Aggregation()
    {
        LevelGraph coarse = _aggregation.Run(_graph, _subCommunities, _subCommunityCount);
        coarse.Rows.Recycle();
        return coarse.Arcs;
    }
}
