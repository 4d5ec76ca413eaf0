using Coterie.Algorithms;
using Coterie.Algorithms.Teamwork;
using Coterie.Engine.Budget;

namespace Coterie.Engine.Graphs;

/// <summary>
/// The vertices of a version that a job or a search is limited to, by their places in name order, and the sums of the subgraph that they
/// induce. That of a job is measured once and stored, so every worker and every attempt has the same sums.
/// </summary>
/// <param name="Degrees">Those of the members, within the subgraph.</param>
internal sealed record Scope(VertexSubset Vertices, int[] Degrees, long Edges, double Volume, double RootVolume)
{
    private const int VerticesAtOnce = 1 << 12;

    public int Count => Degrees.Length;

    /// <summary>Those of the members, within the subgraph. Null without weights, and in a stored scope: a job reads every row.</summary>
    public double[]? Strengths { get; private init; }

    /// <summary>Null in a stored scope.</summary>
    public HubRows? HubRows { get; private init; }

    public long Bytes =>
        Vertices.Bytes + (sizeof(int) * (long)Count) + (sizeof(double) * (long)(Strengths?.Length ?? 0)) + (HubRows?.Bytes ?? 0);

    /// <summary>A member has its number and its degree, in the scope and in its stored form, and its strength.</summary>
    public static long BytesToMeasure(int members) => ((4L * sizeof(int)) + sizeof(double)) * members;

    /// <summary>Reads the rows of the members, a few at a time. It adds in the order of an import, to get the same digits.</summary>
    /// <param name="members">At least one, in rising order.</param>
    public static async Task<Scope> MeasureAsync(Func<IGraphView> openWhole, int[] members)
    {
        // The rows are held a piece at a time, so they must not add up in the reservation of the request.
        Reservation.Current = null;
        VertexSubset vertices = new(members);
        int[] degrees = new int[members.Length];
        double[]? strengths = openWhole().Weighted ? new double[members.Length] : null;
        long arcs = 0;
        double rootVolume = 0;
        for (int first = 0; first < members.Length; first += VerticesAtOnce)
        {
            int end = Math.Min(members.Length, first + VerticesAtOnce);
            IGraphView whole = openWhole();
            await whole.LoadRowsAsync(members.AsSpan(first..end));
            for (int member = first; member < end; member++)
            {
                AddRow(member, whole.Neighbours(members[member]), whole.Weights(members[member]));
            }
        }

        double volume = strengths?.Sum() ?? arcs;
        Totals totals = default(Totals) with { Edges = arcs / 2, Volume = volume };
        totals.Check(ErrorCodes.InvalidOption, "those between the chosen vertices do not");
        return new(vertices, degrees, arcs / 2, volume, strengths is null ? arcs : rootVolume)
        {
            Strengths = strengths,
            HubRows = new(degrees, weighted: strengths is not null),
        };

        void AddRow(int member, ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights)
        {
            degrees[member] = vertices.CountAmong(neighbours);
            arcs += degrees[member];
            for (int i = 0; i < weights.Length; i++)
            {
                if (vertices.Contains(neighbours[i]))
                {
                    strengths![member] += weights[i];
                    rootVolume += Math.Sqrt(weights[i]);
                }
            }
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
