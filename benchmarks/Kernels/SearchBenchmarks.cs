using BenchmarkDotNet.Attributes;
using Coterie.Algorithms;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local;
using Coterie.Algorithms.Local.Diffusion;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Benchmarks.Kernels;

/// <summary>The inner loops of searches, each from many seeds.</summary>
public class SearchBenchmarks : KernelBenchmarks
{
    private const int Vertices = 100_000;
    private const int RegionVertices = 1_500;
    private const int MostMembers = 200;
    private const long StepsPerSearch = 1_000_000;

    private readonly Vicinity _vicinity = new();
    private readonly GrowingSet _set = new();
    private readonly QuasiCliqueSearch _quasiClique = new();
    private readonly AutoSearch _auto = new();
    private readonly BitMatrix _region = new();
    private readonly PageRankPush _push;
    private MemoryGraph _graph = null!;

    public SearchBenchmarks() => _push = new(_vicinity);

    public override void SetUp()
    {
        _graph = new(Shape, Vertices);
        MemoryGraph region = new(Shape, RegionVertices);
        _region.Reset(RegionVertices);
        for (int vertex = 0; vertex < RegionVertices; vertex++)
        {
            foreach (int neighbour in region.Neighbours(vertex))
            {
                _region.Link(vertex, neighbour);
            }
        }
    }

    [Benchmark]
    public async Task PageRankPush()
    {
        foreach (Search search in Searches(500))
        {
            await _vicinity.StartAsync(search);
            await _push.RunAsync(damping: 0.85, tolerance: 1e-4);
        }
    }

    /// <summary>Grows a set breadth first, and shrinks it again.</summary>
    [Benchmark]
    public async Task GrowingSet()
    {
        foreach (Search search in Searches(200))
        {
            await _set.StartAsync(search);
            while (_set.Count < Math.Min(MostMembers, _set.Slots.Count))
            {
                await _set.LoadAndAddAsync(_set.Count);
            }

            _set.ShrinkTo(1);
        }
    }

    [Benchmark]
    public async Task QuasiClique()
    {
        foreach (Search search in Searches(50))
        {
            await _quasiClique.RunAsync(search, Fraction.Of(0.5));
        }
    }

    /// <summary>Counts the common neighbours of all pairs, as a quasi-clique search does in a large region.</summary>
    [Benchmark]
    public long CommonNeighbours()
    {
        long sum = 0;
        for (int first = 0; first < RegionVertices; first++)
        {
            for (int second = 0; second < RegionVertices; second++)
            {
                sum += Bits.CountCommon(_region[first], _region[second]);
            }
        }

        return sum;
    }

    [Benchmark]
    public async Task Auto()
    {
        foreach (Search search in Searches(50))
        {
            await _auto.RunAsync(search);
        }
    }

    private IEnumerable<Search> Searches(int count) =>
        Enumerable.Range(0, count).Select(seed => new Search(_graph, [seed * (Vertices / count)], MostMembers, 0, new(StepsPerSearch)));
}
