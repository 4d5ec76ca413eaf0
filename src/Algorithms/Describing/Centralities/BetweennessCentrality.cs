using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Describing.Centralities;

/// <summary>
/// Betweenness (Freeman, 1977) by the accumulation of Brandes (2001), and from sampled sources as in Brandes and Pich (2007).
/// <para>Objective: for each member, the sum over pairs of other members of the share of their shortest paths that pass
/// through it. Every edge has length 1.</para>
/// <para>Guarantees: exact when all members are sources, and otherwise unbiased.</para>
/// <para>Cost: two scans of the edges for each source.</para>
/// </summary>
internal sealed class BetweennessCentrality(CommunitySubgraph graph)
{
    // A large lattice has more shortest paths than a double can count, so each distance has a scale of its own.
    private const double MostPaths = 1e200;
    private const double Shrinking = 1e-100;
    private const double FewestPaths = 1e-250;

    private readonly int[] _order = new int[graph.Count];
    private readonly int[] _distances = new int[graph.Count];
    private readonly double[] _paths = new double[graph.Count];
    private readonly double[] _loadPerPath = new double[graph.Count];
    private readonly double[] _scales = new double[graph.Count + 1];

    public double[] From(ReadOnlySpan<int> sources)
    {
        double[] scores = new double[graph.Count];
        foreach (int source in sources)
        {
            graph.Cancellation.ThrowIfCancellationRequested();
            Accumulate(CountPaths(source), scores, weight: 0.5 * graph.Count / sources.Length);
        }

        return scores;
    }

    /// <returns>How many members the source reaches.</returns>
    private int CountPaths(int source)
    {
        int[] order = _order;
        int[] distances = _distances;
        double[] paths = _paths;
        Array.Fill(distances, int.MaxValue);
        Array.Clear(paths);
        order[0] = source;
        distances[source] = 0;
        paths[source] = 1;
        int reached = 1;
        for (int next = 0, distance = 1; next < reached; distance++)
        {
            for (int end = reached; next < end; next++)
            {
                double through = paths[order[next]];
                foreach (int neighbour in graph.Neighbours(order[next]))
                {
                    if (distances[neighbour] == int.MaxValue)
                    {
                        distances[neighbour] = distance;
                        order[reached++] = neighbour;
                    }

                    paths[neighbour] += Only(through, distances[neighbour] == distance);
                }
            }

            _scales[distance] = Shrink(order.AsSpan(next..reached));
        }

        return reached;
    }

    /// <summary>The value or 0, without a branch that could not be predicted.</summary>
    private static double Only(double value, bool wanted) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & -(wanted ? 1L : 0L));

    private double Shrink(ReadOnlySpan<int> level)
    {
        bool tooMany = false;
        foreach (int member in level)
        {
            tooMany |= _paths[member] > MostPaths;
        }

        foreach (int member in tooMany ? level : [])
        {
            _paths[member] = Math.Max(FewestPaths, _paths[member] * Shrinking);
        }

        return tooMany ? Shrinking : 1;
    }

    private void Accumulate(int reached, double[] scores, double weight)
    {
        int[] distances = _distances;
        double[] loadPerPath = _loadPerPath;
        for (int place = reached - 1, farthest = distances[_order[place]]; place > 0; place--)
        {
            int member = _order[place];
            int beyond = distances[member] + 1;
            double load = 0;
            foreach (int neighbour in beyond > farthest ? [] : graph.Neighbours(member))
            {
                load += Only(loadPerPath[neighbour], distances[neighbour] == beyond);
            }

            double dependency = _paths[member] * _scales[beyond] * load;
            loadPerPath[member] = (1 + dependency) / _paths[member];
            scores[member] += weight * dependency;
        }
    }
}
