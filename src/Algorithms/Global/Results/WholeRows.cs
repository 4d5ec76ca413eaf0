using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <summary>Takes a copy of a vertex's row, which it may overwrite. It is called on several threads at once.</summary>
internal delegate void RowVisitor(int vertex, Span<int> neighbours, Span<long> weights, long strength);

/// <summary>
/// All rows of the stored graph, with weights as the whole numbers that the kernels make of them. So no sum depends on the
/// threads, or on whether a kernel has measured it in passing.
/// </summary>
internal sealed class WholeRows
{
    private readonly JobContext _job;
    private readonly int _vertices;
    private long _volume;

    public WholeRows(JobContext job)
    {
        IGraphView graph = job.Host.OpenGraph();
        _job = job;
        _vertices = graph.VertexCount;
        Scale = graph.Weighted && graph.EdgeCount > 0 ? Math.ScaleB(1, 61 - Math.ILogB(graph.Volume)) : 1;
    }

    public int VertexCount => _vertices;

    /// <summary>The whole number that stands for a stored weight of 1.</summary>
    public double Scale { get; }

    /// <summary>The sum of all strengths, after a scan.</summary>
    public long Volume => _volume;

    public void Scan(RowVisitor visit)
    {
        _volume = 0;
        Chunks chunks = Chunks.Of(0, _vertices, _job.Threads);
        _job.Threads.For(chunks.Count, (_, chunk) => Interlocked.Add(ref _volume, Scan(chunks[chunk], visit)));
    }

    /// <summary>Returns the chunk's volume.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Scan((int First, int End) chunk, RowVisitor visit)
    {
        IGraphView graph = _job.Host.OpenGraph();
        _job.Await(graph.LoadRowsAsync(Enumerable.Range(chunk.First, chunk.End - chunk.First).ToArray()));
        int[] neighbours = [];
        long[] weights = [];
        long volume = 0;
        for (int vertex = chunk.First; vertex < chunk.End; vertex++)
        {
            ReadOnlySpan<int> row = graph.Neighbours(vertex);
            ReadOnlySpan<double> stored = graph.Weights(vertex);
            Scratch.Reserve(ref neighbours, row.Length);
            Scratch.Reserve(ref weights, row.Length);
            row.CopyTo(neighbours);
            long strength = 0;
            for (int i = 0; i < row.Length; i++)
            {
                weights[i] = stored.IsEmpty ? 1 : Math.Max(1, (long)Math.Round(stored[i] * Scale));
                strength += weights[i];
            }

            visit(vertex, neighbours.AsSpan(0, row.Length), weights.AsSpan(0, row.Length), strength);
            volume += strength;
        }

        return volume;
    }
}
