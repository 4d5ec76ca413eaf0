using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>Makes the first level: copies one worker's share of the stored graph, and turns its weights into whole numbers.</summary>
internal sealed class LevelLoader
{
    private readonly JobContext _job;
    private readonly Fingerprints? _fingerprints;
    private readonly long _arcs;
    private readonly bool _isSmall;
    private readonly int[] _shares;
    private readonly double _weightScale;
    private readonly RowStore _rows;
    private readonly long[] _ownStrengths;

    public LevelLoader(JobContext job, Fingerprints? fingerprints)
    {
        IGraphView stored = job.Host.OpenGraph();
        _job = job;
        _fingerprints = fingerprints;
        _arcs = 2 * stored.EdgeCount;
        _isSmall = _arcs + stored.VertexCount <= job.LargestSmallGraph;
        _shares = _isSmall ? LevelGraph.AllToLeader(stored.VertexCount, job.Team) : job.Host.ShareOut(job.Team.Size);

        // The volume is scaled to just under 2⁶². A power of two scales exactly, and rounding then loses less than adding doubles would.
        _weightScale = stored.Weighted && _arcs > 0 ? Math.ScaleB(1, 61 - Math.ILogB(stored.Volume)) : 1;

        int first = _shares[job.Team.Rank];
        int end = _shares[job.Team.Rank + 1];
        _rows = new(first, end, stored.Weighted ? WeightWords.Two : WeightWords.None, _arcs, job.Threads.Count, []);
        _ownStrengths = LargeArrays.Uninitialized<long>(end - first);
    }

    public LevelGraph Load()
    {
        _fingerprints?.Begin(_rows.First, _rows.End);
        CopyAllRows();
        long[] strengths = _job.Team.Gather(_ownStrengths);
        long volume = strengths.Sum();
        return new(_rows, _shares, strengths, volume, _arcs, Cut: volume, _isSmall) { WeightScale = _weightScale };
    }

    private void CopyAllRows()
    {
        // Consecutive items come from different stretches of the vertices, so that the threads wait for different shards.
        Chunks chunks = Chunks.Of(_rows.First, _rows.End, _job.Threads);
        int stretches = _job.Threads.Count;
        int chunksPerStretch = (chunks.Count + stretches - 1) / stretches;
        int done = 0;
        _job.Threads.For(stretches * chunksPerStretch, (thread, item) =>
        {
            (int place, int stretch) = Math.DivRem(item, stretches);
            int chunk = (stretch * chunksPerStretch) + place;
            if (chunk < chunks.Count)
            {
                CopyRows(thread, chunks[chunk]);
                _job.Report("loading", (double)Interlocked.Increment(ref done) / chunks.Count);
            }
        });
    }

    private void CopyRows(int thread, (int First, int End) chunk)
    {
        IGraphView stored = _job.Host.OpenForScan();
        _job.Await(stored.LoadRowsAsync(Enumerable.Range(chunk.First, chunk.End - chunk.First).ToArray()));
        bool isWeighted = _rows.Weights != WeightWords.None;
        for (int vertex = chunk.First; vertex < chunk.End; vertex++)
        {
            ReadOnlySpan<int> neighbours = stored.Neighbours(vertex);
            ReadOnlySpan<double> weights = isWeighted ? stored.Weights(vertex) : [];
            Row row = _rows.Add(thread, vertex, neighbours.Length);
            neighbours.CopyTo(row.Targets);
            _fingerprints?.Add(vertex, neighbours, weights);
            _ownStrengths[vertex - _rows.First] = isWeighted ? CopyWeights(weights, row.WideWeights) : neighbours.Length;
        }
    }

    /// <summary>Returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long CopyWeights(ReadOnlySpan<double> weights, Span<long> scaled)
    {
        long sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            scaled[i] = Math.Max(1, (long)Math.Round(weights[i] * _weightScale));
            sum += scaled[i];
        }

        return sum;
    }
}
