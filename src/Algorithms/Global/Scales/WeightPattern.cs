using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Scales;

/// <summary>
/// Tells weights that were dealt out at random from those that have to do with the graph, by an analysis of variance:
/// it asks whether the logarithms of the weights differ more between vertices than chance would have them.
/// </summary>
internal static class WeightPattern
{
    // In standard deviations.
    private const double Significant = 4;

    /// <param name="graph">The first level, with the stored weights. They must not all be the same.</param>
    public static bool LooksRandom(JobContext job, LevelGraph graph)
    {
        Sums[] own = new Sums[graph.Rows.End - graph.Rows.First];
        Chunks chunks = Chunks.Of(graph.Rows.First, graph.Rows.End, job.Threads);
        job.Threads.For(chunks.Count, (_, chunk) =>
        {
            for (int vertex = chunks[chunk].First; vertex < chunks[chunk].End; vertex++)
            {
                own[vertex - graph.Rows.First] = AddUp(graph.Rows[vertex].WideWeights);
            }
        });

        Sums[] vertices = Array.FindAll(job.Team.Gather(own), sums => sums.Edges > 0);
        double mean = vertices.Sum(sums => (double)sums.Logarithms) / graph.Arcs;
        double variance = (vertices.Sum(sums => (double)sums.Squares) / graph.Arcs) - (mean * mean);
        double betweenVertices = vertices.Sum(sums => Square(sums.Logarithms - (mean * sums.Edges)) / sums.Edges);

        // By chance each vertex adds the variance, give or take √2 times that.
        return betweenVertices <= variance * (vertices.Length + (Significant * Math.Sqrt(2.0 * vertices.Length)));
    }

    private static double Square(double value) => value * value;

    private static Sums AddUp(ReadOnlySpan<long> weights)
    {
        long logarithms = 0;
        long squares = 0;
        foreach (long weight in weights)
        {
            // The leading bits of a double rise nearly as its logarithm does, here by 16 for each doubling.
            long logarithm = (BitConverter.DoubleToInt64Bits(weight) - BitConverter.DoubleToInt64Bits(1)) >> 48;
            logarithms += logarithm;
            squares += logarithm * logarithm;
        }

        return new(weights.Length, logarithms, squares);
    }

    private readonly record struct Sums(long Edges, long Logarithms, long Squares);
}
