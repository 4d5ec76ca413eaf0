using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// A graph without weights as one worker has it, and the passes over its edges that the whole team makes together.
/// </summary>
internal sealed class Network(JobContext job, LevelGraph graph)
{
    private const double Unit = 1 << 24;
    private const int SmallestChunk = 128;

    public JobContext Job => job;

    public LevelGraph Graph => graph;

    public int Vertices => graph.VertexCount;

    public long Edges => graph.Arcs / 2;

    public double Pairs => Vertices * (Vertices - 1.0) / 2;

    /// <summary>In rising order.</summary>
    public ReadOnlySpan<int> this[int vertex] => graph.Rows[vertex].Targets;

    /// <summary>
    /// Turns a term of <see cref="Sum"/> into a fixed-point number, because whole numbers add up the same in any order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Fixed(double term) => (long)Math.Round(term * Unit);

    /// <summary>The neighbours after the vertex, so that a pass meets each edge once.</summary>
    public ReadOnlySpan<int> Later(int vertex) => this[vertex][~this[vertex].BinarySearch(vertex)..];

    /// <summary>Calls <paramref name="work"/> with a thread's number and ranges that cover this worker's vertices.</summary>
    public void ForRanges(Action<int, int, int> work)
    {
        Chunks chunks = Chunks.Of(graph.Rows.First, graph.Rows.End, job.Threads);
        chunks = chunks with { Size = Math.Max(chunks.Size, SmallestChunk) };
        job.Threads.For(chunks.Count, (thread, chunk) => work(thread, chunks[chunk].First, chunks[chunk].End));
    }

    /// <summary>Adds up a table over all vertices of all workers.</summary>
    /// <param name="prepare">Makes, for one thread, what adds a vertex's <see cref="Fixed"/> terms to a table.</param>
    public double[] Sum(int width, Func<Action<int, long[]>> prepare)
    {
        (Action<int, long[]> Add, long[] Table)?[] threads = new (Action<int, long[]>, long[])?[job.Threads.Count];
        ForRanges((thread, first, end) =>
        {
            // The padding keeps the tables of two threads off one cache line.
            threads[thread] ??= (prepare(), new long[width + 8]);
            (Action<int, long[]> add, long[] table) = threads[thread]!.Value;
            for (int vertex = first; vertex < end; vertex++)
            {
                add(vertex, table);
            }
        });
        long[] sums = new long[width];
        foreach (long[] table in threads.Select(thread => thread?.Table).OfType<long[]>())
        {
            for (int i = 0; i < width; i++)
            {
                sums[i] += table[i];
            }
        }

        job.Team.AddUp(sums);
        return Array.ConvertAll(sums, sum => sum / Unit);
    }

    /// <summary>The sum of the edges' log-odds, and of their rates.</summary>
    public (double LogOdds, double Rates) SumEdges(Affiliations model, EdgeProbability probability)
    {
        double padding = probability.LogOdds(0);
        double[] sums = Sum(2, () =>
        {
            EdgeRates rates = new(model);
            return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (vertex, table) =>
            {
                ReadOnlySpan<int> later = Later(vertex);
                Span<double> padded = rates.Of(vertex, later);
                double sum = 0;
                foreach (double rate in padded)
                {
                    sum += rate;
                }

                double logOdds = probability.SumLogOdds(EdgeProbability.Vectors(padded), EdgeProbability.Vectors(padded));
                table[0] += Fixed(logOdds - ((padded.Length - later.Length) * padding));
                table[1] += Fixed(sum);
            };
        });
        return (sums[0], sums[1]);
    }

    /// <summary>The model with its log-likelihood.</summary>
    public Fit Measure(Affiliations model, double background)
    {
        EdgeProbability probability = new(background);
        double logOdds = SumEdges(model, probability).LogOdds;
        double allPairs = Enumerable.Range(0, model.Communities).Sum(model.PairRates);
        return new(model, logOdds - allPairs - (Pairs * probability.BaseRate), background);
    }

    /// <summary>The graph of some of the edges.</summary>
    /// <param name="prepare">Makes, for one thread, a test of an edge that says the same from both ends.</param>
    public Network Where(Func<Func<int, int, bool>> prepare)
    {
        RowStore rows = new(graph.Rows.First, graph.Rows.End, WeightWords.None, graph.Rows.Arcs / 2, job.Threads.Count, []);
        long[] degrees = new long[rows.End - rows.First];
        Func<int, int, bool>?[] tests = new Func<int, int, bool>[job.Threads.Count];
        ForRanges([MethodImpl(MethodImplOptions.AggressiveOptimization)] (thread, first, end) =>
        {
            tests[thread] ??= prepare();
            Func<int, int, bool> keeps = tests[thread]!;
            List<int> kept = [];
            for (int vertex = first; vertex < end; vertex++)
            {
                kept.Clear();
                foreach (int neighbour in this[vertex])
                {
                    if (keeps(vertex, neighbour))
                    {
                        kept.Add(neighbour);
                    }
                }

                kept.AsSpan().CopyTo(rows.Add(thread, vertex, kept.Count).Targets);
                degrees[vertex - rows.First] = kept.Count;
            }
        });
        degrees = job.Team.Gather(degrees);
        long arcs = degrees.Sum();
        return new(job, graph with { Rows = rows, Strengths = degrees, OwnCuts = null, Volume = arcs, Arcs = arcs, Cut = arcs });
    }
}
