using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Cutting;

/// <summary>
/// The betweenness of a connected piece's edges, by hops and over unordered pairs. Batches of sources are dealt out to
/// workers and threads. A batch is always summed in the same order and then made a whole number, so the total does not
/// depend on who had which.
/// </summary>
/// <param name="samples">The most sources to use.</param>
internal sealed class EdgeBetweenness(JobContext job, int samples)
{
    private readonly PathCounter[] _counters =
        [.. Enumerable.Range(0, job.Threads.Count).Select(_ => new PathCounter(job.Cancellation))];
    private readonly long[][] _sums = [.. Enumerable.Repeat<long[]>([], job.Threads.Count)];
    private double[] _values = [];

    public static long EstimateMemory(long vertices, long edges, int threads) =>
        (threads * ((PathCounter.BytesPerVertex * vertices) + (8 * edges))) + (8 * edges);

    public int SourcesOf(Piece piece) => Math.Min(samples, piece.Vertices);

    /// <summary>
    /// Whether all workers must measure this piece together. A smaller one takes less time than an exchange, and each
    /// can do it alone.
    /// </summary>
    public bool IsShared(Piece piece) =>
        SourcesOf(piece) > SourceVector.Count && (long)SourcesOf(piece) * piece.Edges.Length > 4 * job.LargestSmallGraph;

    /// <summary>A value for each edge, good until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Measure(Piece piece)
    {
        int[] sources = ChooseSources(piece);
        int edges = piece.Edges.Length;
        Team team = IsShared(piece) ? job.Team : Team.Solo;

        // The scale is the largest power of two at which no sum can overflow.
        double scale = Math.ScaleB(1, 61 - Math.ILogB((double)sources.Length * piece.Vertices));
        for (int thread = 0; thread < _sums.Length; thread++)
        {
            Scratch.Zeroed(ref _sums[thread], edges);
        }

        int batches = (sources.Length + SourceVector.Count - 1) / SourceVector.Count;
        job.Threads.For((batches - team.Rank + team.Size - 1) / team.Size, (thread, item) =>
        {
            int first = ((item * team.Size) + team.Rank) * SourceVector.Count;
            ReadOnlySpan<int> batch = sources.AsSpan(first, Math.Min(SourceVector.Count, sources.Length - first));
            _counters[thread].Add(piece, batch, scale, _sums[thread].AsSpan(0, edges));
        });

        Span<long> total = _sums[0].AsSpan(0, edges);
        foreach (long[] sums in _sums.AsSpan(1))
        {
            for (int edge = 0; edge < total.Length; edge++)
            {
                total[edge] += sums[edge];
            }
        }

        team.AddUp(total);
        Scratch.Reserve(ref _values, edges);
        double unit = (double)piece.Vertices / sources.Length / scale;
        for (int edge = 0; edge < total.Length; edge++)
        {
            _values[edge] = total[edge] * unit;
        }

        return _values.AsSpan(0, edges);
    }

    private int[] ChooseSources(Piece piece)
    {
        // Sources that lie close together have few distinct distances to a vertex, and so need few visits.
        int[] sources = piece.InClumps(SourceVector.Count);
        if (samples >= sources.Length)
        {
            return sources;
        }

        int[] places = Labels.Singletons(sources.Length);
        SplitMix.Shuffle(places, SplitMix.Derive(job.RandomSeed, ((long)piece.Edges[0] << 32) + piece.Edges.Length));
        Array.Sort(places, 0, samples);
        return Labels.Compose(places[..samples], sources);
    }
}
