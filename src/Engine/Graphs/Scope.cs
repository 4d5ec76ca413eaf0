using Coterie.Algorithms;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Engine.Graphs;

/// <summary>
/// The vertices of a version that a job is limited to, by their places in name order, and the sums of the subgraph that they induce.
/// It is measured once and stored, so every worker and every attempt has the same sums.
/// </summary>
/// <param name="Degrees">Those of the members, within the subgraph.</param>
internal sealed record Scope(VertexSubset Vertices, int[] Degrees, long Edges, double Volume, double RootVolume)
{
    private const int VerticesAtOnce = 1 << 12;

    public int Count => Degrees.Length;

    public long Bytes => Vertices.Bytes + (sizeof(int) * (long)Count);

    /// <summary>Reads the rows of the members, a few at a time.</summary>
    /// <param name="members">At least one, in rising order.</param>
    public static async Task<Scope> MeasureAsync(Func<IGraphView> openWhole, int[] members)
    {
        VertexSubset vertices = new(members);
        int[] degrees = new int[members.Length];
        long arcs = 0;
        double volume = 0;
        double rootVolume = 0;
        for (int first = 0; first < members.Length; first += VerticesAtOnce)
        {
            int end = Math.Min(members.Length, first + VerticesAtOnce);
            IGraphView whole = openWhole();
            await whole.LoadRowsAsync(members.AsSpan(first..end));
            for (int member = first; member < end; member++)
            {
                degrees[member] = AddRow(whole.Neighbours(members[member]), whole.Weights(members[member]));
                arcs += degrees[member];
            }
        }

        return new(vertices, degrees, arcs / 2, volume, rootVolume);

        int AddRow(ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights)
        {
            int degree = 0;
            for (int i = 0; i < neighbours.Length; i++)
            {
                if (vertices.Contains(neighbours[i]))
                {
                    degree++;
                    volume += weights.IsEmpty ? 1 : weights[i];
                    rootVolume += weights.IsEmpty ? 1 : Math.Sqrt(weights[i]);
                }
            }

            return degree;
        }
    }

    public static Scope Load(Bundle stored) => new(
        new(stored.Get<int>("members")!),
        stored.Get<int>("degrees")!,
        stored.GetValue("edges", 0L),
        stored.GetValue("volume", 0.0),
        stored.GetValue("root-volume", 0.0));

    public Bundle ToBundle()
    {
        Bundle bundle = new();
        bundle.Set("members", Vertices.Members);
        bundle.Set("degrees", Degrees);
        bundle.SetValue("edges", Edges);
        bundle.SetValue("volume", Volume);
        bundle.SetValue("root-volume", RootVolume);
        return bundle;
    }

    public DegreeSummary SummarizeDegrees()
    {
        int[] sorted = [.. Degrees.Order()];
        return new(sorted[0], sorted[(Count - 1) / 2], 2.0 * Edges / Count, sorted[^1], sorted.AsSpan().Count(0));
    }

    /// <inheritdoc cref="OrderedGraph.ShareOut"/>
    public int[] ShareOut(int parts)
    {
        // A vertex counts as an arc, so that those without edges are shared out too.
        long all = (2 * Edges) + Count;
        long before = 0;
        int[] starts = new int[parts + 1];
        for (int part = 1, member = 0; part <= parts; part++)
        {
            for (; before < all * part / parts; member++)
            {
                before += Degrees[member] + 1;
            }

            starts[part] = member;
        }

        return starts;
    }
}
