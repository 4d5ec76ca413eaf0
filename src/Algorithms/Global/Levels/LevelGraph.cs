using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// One level's graph as one worker has it: every vertex's strength, and the rows of its own share. Weights are whole numbers,
/// so that no sum depends on its order. Weight inside a coarse vertex counts in its strength, and is in no row.
/// </summary>
/// <param name="Shares">The first vertex of each worker, and the end.</param>
/// <param name="Arcs">The length of all workers' rows.</param>
/// <param name="Cut">The weight in all workers' rows.</param>
/// <param name="IsSmall">Whether the leader has all rows, and moves vertices one by one. That finds more than moving many at once does.</param>
internal sealed record LevelGraph(RowStore Rows, int[] Shares, long[] Strengths, long Volume, long Arcs, long Cut, bool IsSmall)
{
    public int VertexCount => Strengths.Length;

    /// <summary>The figures of the partition whose communities are this graph's vertices.</summary>
    public LevelFigures Measure()
    {
        double expected = 0;
        foreach (long strength in Strengths)
        {
            expected += (double)strength * strength;
        }

        return new(VertexCount, (double)(Volume - Cut) / Volume, expected / Volume / Volume);
    }

    /// <summary>Copies this worker's share of the stored graph.</summary>
    /// <param name="traces">Gets those of all vertices.</param>
    public static LevelGraph Load(JobContext job, Traces? traces = null)
    {
        IGraphView stored = job.Host.OpenGraph();
        (Team team, long arcs) = (job.Team, 2 * stored.EdgeCount);
        bool isSmall = arcs + stored.VertexCount <= job.LargestSmallGraph;
        int[] shares = isSmall ? AllToLeader(stored.VertexCount, team) : job.Host.ShareOut(team.Size);
        (int first, int end) = (shares[team.Rank], shares[team.Rank + 1]);
        RowStore rows = new(first, end, stored.Weighted ? WeightWords.Two : WeightWords.None, arcs, job.Threads.Count, []);
        long[] strengths = LargeArrays.Uninitialized<long>(end - first);
        traces?.Begin(first, end);

        // A power of two scales exactly, and rounding to whole numbers then loses less than adding up doubles would.
        double scale = stored.Weighted && arcs > 0 ? Math.ScaleB(1, 61 - Math.ILogB(stored.Volume)) : 1;

        // Each thread reads on through a stretch of its own, so that the threads wait for different shards.
        Chunks chunks = Chunks.Of(first, end, job.Threads);
        int stretch = (chunks.Count + job.Threads.Count - 1) / job.Threads.Count, done = 0;
        job.Threads.For(stretch * job.Threads.Count, (thread, item) =>
        {
            if ((item % job.Threads.Count * stretch) + (item / job.Threads.Count) is var chunk && chunk < chunks.Count)
            {
                CopyRows(job, thread, chunks[chunk], scale, rows, strengths, traces);
                job.Report("loading", (double)Interlocked.Increment(ref done) / chunks.Count);
            }
        });
        strengths = team.Gather(strengths);
        traces?.Gather(team);
        long volume = strengths.Sum();
        return new(rows, shares, strengths, volume, arcs, volume, isSmall);
    }

    /// <summary>The same graph with all rows at the leader.</summary>
    public LevelGraph GatherAtLeader(Team team, ConcurrentStack<int[]> pool)
    {
        List<int> own = [];
        for (int vertex = Rows.First; vertex < Rows.End; vertex++)
        {
            own.Add(Rows[vertex].Targets.Length);
            own.AddRange(Rows[vertex].Words);
        }

        ReadOnlyMemory<byte>[] messages = new ReadOnlyMemory<byte>[team.Size];
        messages[0] = MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(own)).ToArray();
        int[] shares = AllToLeader(VertexCount, team);
        RowStore rows = new(shares[team.Rank], shares[team.Rank + 1], Rows.Weights, Arcs, threads: 1, pool);
        int next = 0;
        foreach (ReadOnlyMemory<byte> message in team.Exchange(messages))
        {
            for (ReadOnlySpan<int> words = MemoryMarshal.Cast<byte, int>(message.Span); !words.IsEmpty;)
            {
                Span<int> row = rows.Add(0, next++, words[0]).Words;
                words.Slice(1, row.Length).CopyTo(row);
                words = words[(1 + row.Length)..];
            }
        }

        Rows.Recycle();
        return this with { Rows = rows, Shares = shares };
    }

    public static int[] AllToLeader(int vertices, Team team) => [0, .. Enumerable.Repeat(vertices, team.Size)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyRows(JobContext job, int thread, (int First, int End) chunk, double scale, RowStore rows, long[] strengths, Traces? traces)
    {
        IGraphView stored = job.Host.OpenGraph();
        job.Await(stored.LoadRowsAsync(Enumerable.Range(chunk.First, chunk.End - chunk.First).ToArray()));
        for (int vertex = chunk.First; vertex < chunk.End; vertex++)
        {
            ReadOnlySpan<int> neighbours = stored.Neighbours(vertex);
            Row row = rows.Add(thread, vertex, neighbours.Length);
            neighbours.CopyTo(row.Targets);
            traces?.Note(vertex, neighbours, rows.Weights == WeightWords.Two ? stored.Weights(vertex) : []);
            long strength = neighbours.Length;
            if (rows.Weights == WeightWords.Two)
            {
                ReadOnlySpan<double> weights = stored.Weights(vertex);
                strength = 0;
                for (int i = 0; i < weights.Length; i++)
                {
                    strength += row.WideWeights[i] = Math.Max(1, (long)Math.Round(weights[i] * scale));
                }
            }

            strengths[vertex - rows.First] = strength;
        }
    }
}
