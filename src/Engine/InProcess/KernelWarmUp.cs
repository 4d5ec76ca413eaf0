using Coterie.Algorithms;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Methods;
using Coterie.Engine.Searches;
using Coterie.Engine.Storage;

namespace Coterie.Engine.InProcess;

/// <summary>Runs the default methods on a tiny graph, so that the runtime has compiled them by the time an import has ended.</summary>
public static class KernelWarmUp
{
    /// <summary>Also stores the result and reads it again, as a job does.</summary>
    public static async Task RunJobAsync()
    {
        using WorkerThreads threads = new(1, null, CancellationToken.None);
        JobContext job = new(new TwoTriangles(), Team.Solo, threads, 0, new());
        JobOutcome outcome = JobKernels.Run(new AutoPartition(), job)!;

        Bundle result = new();
        outcome.Grouping.Save(result);
        ResultWeights.Measure(outcome.Grouping, job.Host.OpenGraph, threads).Save(result);
        MemoryBlockStore blocks = new();
        StoredBundle stored = await Bundles.WriteAsync(result, blocks, _ => Task.CompletedTask, CancellationToken.None);
        Bundle read = await stored.ReadAsync(blocks);
        Grouping grouping = Grouping.Load(read);
        _ = new CommunityFigures(grouping, 0, grouping.At(0), ResultWeights.Load(read));
    }

    public static async Task RunSearchAsync()
    {
        using WorkerThreads threads = new(1, null, CancellationToken.None);
        CommunityIndex index = IndexKernel.Run(new(new TwoTriangles(), Team.Solo, threads, 0, new()), numbers: null)!;
        Auto method = new();
        Search search = new(new TwoTriangles(), [0], method.MaxSize, method.RandomSeed, new(method.Effort));
        await SearchKernels.RunAsync(method, new(search, new Workspace(), members => new(new string[members.Length]), new(index, null)));
    }

    /// <summary>The graph, and a host for its job that keeps nothing.</summary>
    private sealed class TwoTriangles : IGraphView, IJobHost
    {
        private readonly int[][] _rows = [[1, 2], [0, 2], [0, 1, 3], [2, 4, 5], [3, 5], [3, 4]];

        public int VertexCount => _rows.Length;

        public long EdgeCount => 7;

        public double Volume => 2 * EdgeCount;

        public double RootVolume => Volume;

        public bool Weighted => false;

        public ValueTask LoadRowsAsync(ReadOnlySpan<int> vertices) => default;

        public ValueTask LoadStrengthsAsync(ReadOnlySpan<int> vertices) => default;

        public ReadOnlySpan<int> Neighbours(int vertex) => _rows[vertex];

        public ReadOnlySpan<double> Weights(int vertex) => [];

        public double Strength(int vertex) => _rows[vertex].Length;

        public IGraphView OpenGraph() => this;

        public int[] ShareOut(int parts)
        {
            int[] starts = new int[parts + 1];
            Array.Fill(starts, VertexCount, 1, parts);
            return starts;
        }

        public bool WantsCheckpoint(bool atPhaseBoundary) => false;

        public void Report(string phase, double fraction)
        {
        }

        public void Note(string note)
        {
        }

        public void Reserve(long bytes)
        {
        }

        public void SaveCheckpoint(Bundle state)
        {
        }
    }
}
