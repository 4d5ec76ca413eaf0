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
    private readonly Func<IGraphView> _openGraph;
    private readonly WorkerThreads _threads;
    private long _volume;

    public WholeRows(Func<IGraphView> openGraph, WorkerThreads threads)
    {
        IGraphView graph = openGraph();
        _openGraph = openGraph;
        _threads = threads;
        VertexCount = graph.VertexCount;
        StoredVolume = graph.Volume;
        Scale = graph.Weighted && graph.EdgeCount > 0 ? Math.ScaleB(1, 61 - Math.ILogB(graph.Volume)) : 1;
    }

    public int VertexCount { get; }

    /// <summary>The sum of all strengths, in the weights that the graph stores.</summary>
    public double StoredVolume { get; }

    /// <summary>The whole number that stands for a stored weight of 1.</summary>
    public double Scale { get; }

    /// <summary>The sum of all strengths, after a scan.</summary>
    public long Volume => _volume;

    public void Scan(RowVisitor visit)
    {
        _volume = 0;
        Chunks chunks = Chunks.Of(0, VertexCount, _threads);
        _threads.For(chunks.Count, (_, chunk) => Interlocked.Add(ref _volume, Scan(chunks[chunk], visit)));
    }

    /// <summary>Returns the chunk's volume.</summary>
    private long Scan((int First, int End) chunk, RowVisitor visit)
    {
        IGraphView graph = _openGraph();
        ValueTask loading = graph.LoadRowsAsync(Enumerable.Range(chunk.First, chunk.End - chunk.First).ToArray());
        loading.AsTask().WaitAsync(_threads.Cancellation).GetAwaiter().GetResult();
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
            long strength = MakeWhole(stored, weights.AsSpan(0, row.Length));
            visit(vertex, neighbours.AsSpan(0, row.Length), weights.AsSpan(0, row.Length), strength);
            volume += strength;
        }

        return volume;
    }

    /// <summary>Returns their sum.</summary>
    private long MakeWhole(ReadOnlySpan<double> stored, Span<long> weights)
    {
        if (stored.IsEmpty)
        {
            weights.Fill(1);
            return weights.Length;
        }

        long sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Math.Max(1, (long)Math.Round(stored[i] * Scale));
            sum += weights[i];
        }

        return sum;
    }
}
