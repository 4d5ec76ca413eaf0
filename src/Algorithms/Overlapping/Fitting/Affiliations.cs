using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>One entry of the matrix F, which says how strongly each vertex belongs to each community.</summary>
internal readonly record struct Affiliation(int Community, float Strength)
{
    /// <summary>
    /// Two members of this strength are linked but for one chance in millions. Without a bound, a clique's strengths
    /// would grow for ever.
    /// </summary>
    public const double Strongest = 4;

    private const double Grid = 1 << 20;

    /// <summary>Strengths lie on a grid, so that their sums and dot products are exact in any order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Affiliation Of(int community, double strength) =>
        new(community, (float)(Math.Round(Math.Min(strength, Strongest) * Grid) / Grid));

    /// <summary>The strength at which two members are linked with this chance.</summary>
    public static double StrengthFor(double chance) => Math.Min(Strongest, Math.Sqrt(-Math.Log(1 - Math.Min(chance, 1))));
}

/// <summary>
/// The matrix F without its zeros: a row for each vertex and a column for each community. It never changes, and every
/// worker has all of it.
/// </summary>
internal sealed class Affiliations
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Affiliations(int[] starts, Affiliation[] entries, int communities)
    {
        double[] totals = new double[communities];
        double[] squares = new double[communities];
        int[] sizes = new int[communities];
        foreach ((int community, float strength) in entries)
        {
            totals[community] += strength;
            squares[community] += (double)strength * strength;
            sizes[community]++;
        }

        Starts = starts;
        Entries = entries;
        Totals = totals;
        Squares = squares;
        Sizes = sizes;
    }

    public int[] Starts { get; }

    public Affiliation[] Entries { get; }

    public double[] Totals { get; }

    public double[] Squares { get; }

    public int[] Sizes { get; }

    public int Vertices => Starts.Length - 1;

    public int Communities => Totals.Length;

    public ReadOnlySpan<Affiliation> this[int vertex] => Entries.AsSpan(Starts[vertex], Starts[vertex + 1] - Starts[vertex]);

    /// <param name="fill">Adds a vertex's entries to the list. Those of strength 0 are left out.</param>
    public static Affiliations Build(int vertices, int communities, Action<int, List<Affiliation>> fill)
    {
        int[] starts = new int[vertices + 1];
        List<Affiliation> entries = new(vertices);
        List<Affiliation> row = [];
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            row.Clear();
            fill(vertex, row);
            row.RemoveAll(static entry => entry.Strength <= 0);
            entries.AddRange(row);
            starts[vertex + 1] = entries.Count;
        }

        return new(starts, [.. entries], communities);
    }

    /// <summary>The community's part of F_u·F_v, summed over all pairs of vertices.</summary>
    public double PairRates(int community) => ((Totals[community] * Totals[community]) - Squares[community]) / 2;

    /// <summary>How many edges the entry's vertex expects in that community.</summary>
    public double ExpectedEdges(Affiliation entry) =>
        Math.Min(entry.Strength * (Totals[entry.Community] - entry.Strength), Sizes[entry.Community] - 1);

    /// <summary>The entry for the community in which the vertex expects the most edges. Its row must not be empty.</summary>
    public Affiliation HomeOf(int vertex)
    {
        Affiliation home = this[vertex][0];
        foreach (Affiliation entry in this[vertex])
        {
            home = ExpectedEdges(entry) > ExpectedEdges(home) ? entry : home;
        }

        return home;
    }

    /// <summary>
    /// What it costs to say who is in a community, in the units of the likelihood: ln(n choose size), after Stirling.
    /// Any tree of that size gains about as much, so a community is worth having only if it gains more.
    /// </summary>
    public double PriceOf(double size)
    {
        double rest = Vertices - size;
        if (size <= 0 || rest <= 0)
        {
            return 0;
        }

        double entropy = (size * Math.Log(Vertices / size)) + (rest * Math.Log(Vertices / rest));
        return entropy - (Math.Log(Math.Max(1, Math.Tau * size * rest / Vertices)) / 2);
    }

    /// <summary>
    /// The price of each of these communities. A member that expects less than one edge in it counts as that much of a
    /// member.
    /// </summary>
    /// <param name="strengthPrice">Each strength costs this much times the logarithm of the number of edges that it is
    /// estimated from.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Prices(double strengthPrice)
    {
        double[] sizes = new double[Communities];
        double[] strengths = new double[Communities];
        foreach ((int community, float strength) in Entries)
        {
            double edges = strength * Totals[community];
            sizes[community] += Math.Min(1, edges);
            strengths[community] += strengthPrice * Math.Log(Math.Max(1, Math.Min(edges, Sizes[community] - 1)));
        }

        return [.. sizes.Zip(strengths, (size, price) => PriceOf(size) + price)];
    }

    /// <summary>The same without the other communities, numbered from 0 again.</summary>
    public Affiliations Keep(Func<int, bool> keeps)
    {
        int count = 0;
        int[] numbers = new int[Communities];
        for (int community = 0; community < numbers.Length; community++)
        {
            numbers[community] = keeps(community) ? count++ : -1;
        }

        if (count == Communities)
        {
            return this;
        }

        return Map(count, (_, entry) => numbers[entry.Community] < 0 ? default : entry with { Community = numbers[entry.Community] });
    }

    /// <param name="keeps">Is given a vertex and one of its entries.</param>
    public Affiliations Where(Func<int, Affiliation, bool> keeps) =>
        Map(Communities, (vertex, entry) => keeps(vertex, entry) ? entry : default);

    /// <param name="change">Is given a vertex and one of its entries.</param>
    public Affiliations Map(int communities, Func<int, Affiliation, Affiliation> change) =>
        Build(Vertices, communities, (vertex, row) =>
        {
            foreach (Affiliation entry in this[vertex])
            {
                row.Add(change(vertex, entry));
            }
        });
}
