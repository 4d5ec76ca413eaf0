using System.Runtime.CompilerServices;

namespace Coterie.Algorithms.Describing.Centralities;

/// <summary>
/// PageRank (Brin and Page, 1998), by power iteration.
/// <para>Objective: how often a walk is at each member, if it follows an edge by weight with the chance 0.85, and
/// otherwise jumps to any member.</para>
/// <para>Guarantees: the scores add up to 1, and each step shrinks their error by 15% or more.</para>
/// <para>Cost: at most 180 scans of the edges, and usually about 40.</para>
/// </summary>
internal static class PageRankCentrality
{
    private const double Damping = 0.85;
    private const double Tolerance = 1e-12;
    private const int MostSteps = 180;

    // The reciprocal of less would overflow.
    private const double LeastStrength = 1e-300;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Of(CommunitySubgraph graph)
    {
        AdjacencyMatrix matrix = new(graph);
        ReadOnlySpan<double> strengths = graph.Strengths;
        double[] ranks = new double[graph.Count];
        double[] perWeight = new double[graph.Count];
        double[] received = new double[graph.Count];
        Array.Fill(ranks, 1.0 / graph.Count);
        double change = 1;
        for (int step = 0; step < MostSteps && change > Tolerance; step++)
        {
            for (int member = 0; member < ranks.Length; member++)
            {
                perWeight[member] = strengths[member] >= LeastStrength ? Damping * ranks[member] / strengths[member] : 0;
            }

            matrix.Multiply(perWeight, received);
            double followed = 0;
            foreach (double rank in received)
            {
                followed += rank;
            }

            double jump = (1 - followed) / ranks.Length;
            change = 0;
            for (int member = 0; member < ranks.Length; member++)
            {
                change += Math.Abs(received[member] + jump - ranks[member]);
                ranks[member] = received[member] + jump;
            }
        }

        return ranks;
    }
}
