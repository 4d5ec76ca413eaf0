using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>Copies of the first level with other weights or fewer edges. Each worker copies its own rows, and keeps their order.</summary>
internal static class DerivedGraphs
{
    /// <summary>The graph with each weight counted in this way.</summary>
    public static LevelGraph Reweighted(this LevelGraph graph, JobContext job, Weighting weighting)
    {
        if (weighting == Weighting.Given || graph.Rows.Weights == WeightWords.None || graph.Arcs == 0)
        {
            return graph;
        }

        // Both functions are concave, so the new weights add up to no more than they would if all had the mean.
        double mostVolume = graph.Arcs * weighting.Count(graph.Volume / graph.WeightScale / graph.Arcs);
        double scale = weighting == Weighting.None ? 1 : Math.ScaleB(1, 61 - Math.ILogB(mostVolume));
        RowStore rows = EmptyRows(graph, job, weighting == Weighting.None ? WeightWords.None : WeightWords.Two);
        long[] ownStrengths = FillRows(job, rows, (thread, vertex) =>
        {
            Row given = graph.Rows[vertex];
            Row row = rows.Add(thread, vertex, given.Length);
            given.Targets.CopyTo(row.Targets);
            Span<long> weights = row.WideWeights;
            long strength = weighting == Weighting.None ? given.Length : 0;
            for (int place = 0; place < weights.Length; place++)
            {
                double counted = weighting.Count(given.WideWeights[place] / graph.WeightScale);
                weights[place] = Math.Max(1, (long)Math.Round(counted * scale));
                strength += weights[place];
            }

            return strength;
        });
        long[] strengths = job.Team.Gather(ownStrengths);
        long volume = strengths.Sum();
        LevelGraph reweighted = new(rows, graph.Shares, strengths, volume, graph.Arcs, Cut: volume, graph.IsSmall) { WeightScale = scale };
        return reweighted.WithSides(graph.FirstSideSize);
    }

    /// <summary>
    /// The graph without the edges between communities, so that no community found in it reaches across two of them.
    /// Strengths stay as they are, and so does the meaning of a resolution. The missing edges count as inside their vertices.
    /// </summary>
    /// <param name="labels">A vertex of <see cref="Labels.None"/> loses all its edges.</param>
    public static LevelGraph Within(this LevelGraph graph, JobContext job, int[] labels)
    {
        RowStore rows = EmptyRows(graph, job, graph.Rows.Weights);
        int[][] placesOfThreads = new int[job.Threads.Count][];
        Array.Fill(placesOfThreads, []);
        long[] cuts = FillRows(job, rows, (thread, vertex) =>
        {
            Row whole = graph.Rows[vertex];
            LargeArrays.Reserve(ref placesOfThreads[thread], whole.Length);
            Span<int> places = placesOfThreads[thread];
            int length = labels[vertex] == Labels.None ? 0 : FindInside(whole.Targets, labels, labels[vertex], places);
            return Copy(whole, places[..length], rows.Add(thread, vertex, length));
        });
        return graph with { Rows = rows, Arcs = job.Team.Sum(rows.Arcs), Cut = job.Team.Sum(cuts.Sum()), OwnCuts = cuts };
    }

    private static RowStore EmptyRows(LevelGraph graph, JobContext job, WeightWords weights) =>
        new(graph.Rows.First, graph.Rows.End, weights, graph.Arcs, job.Threads.Count, []);

    /// <summary>Returns the weight of each of this worker's rows.</summary>
    /// <param name="addRow">Is given a thread and a vertex, and returns the weight of the row.</param>
    private static long[] FillRows(JobContext job, RowStore rows, Func<int, int, long> addRow)
    {
        long[] own = LargeArrays.Uninitialized<long>(rows.End - rows.First);
        Chunks chunks = Chunks.Of(rows.First, rows.End, job.Threads);
        job.Threads.For(chunks.Count, (thread, chunk) =>
        {
            (int first, int end) = chunks[chunk];
            for (int vertex = first; vertex < end; vertex++)
            {
                own[vertex - rows.First] = addRow(thread, vertex);
            }
        });
        return own;
    }

    /// <summary>Lists the places of the neighbours with this label, and returns how many there are.</summary>
    private static int FindInside(ReadOnlySpan<int> neighbours, int[] labels, int label, Span<int> places)
    {
        int count = 0;
        for (int place = 0; place < neighbours.Length; place++)
        {
            places[count] = place;
            count += labels[neighbours[place]] == label ? 1 : 0;
        }

        return count;
    }

    /// <summary>Returns the weight of the copy.</summary>
    private static long Copy(Row from, ReadOnlySpan<int> places, Row to)
    {
        for (int i = 0; i < places.Length; i++)
        {
            to.Targets[i] = from.Targets[places[i]];
        }

        long sum = to.Weights == WeightWords.None ? places.Length : 0;
        Span<long> weights = to.WideWeights;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = from.WideWeights[places[i]];
            sum += weights[i];
        }

        return sum;
    }
}
