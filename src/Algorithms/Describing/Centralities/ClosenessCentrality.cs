using System.Numerics;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Describing.Centralities;

/// <summary>
/// Closeness (Bavelas, 1950), scaled by reach as Wasserman and Faust (1994) do, and from sampled sources as in Eppstein
/// and Wang (2004).
/// <para>Objective: for each member, the share of the others that it reaches, over its mean distance to those. Every
/// edge has length 1.</para>
/// <para>Guarantees: exact when all members are sources.</para>
/// <para>Cost: 64 sources search together, one in each bit of a word (Then and others, 2014), and share a scan of the
/// edges for each distance.</para>
/// </summary>
internal sealed class ClosenessCentrality(CommunitySubgraph graph)
{
    private const int SourcesAtOnce = 64;

    private readonly ulong[] _seen = new ulong[graph.Count];
    private readonly ulong[] _fresh = new ulong[graph.Count];
    private readonly ulong[] _arriving = new ulong[graph.Count];
    private readonly int[] _frontier = new int[graph.Count + 1];
    private readonly int[] _touched = new int[graph.Count + 1];
    private readonly (long Sources, long Distance)[] _sums = new (long, long)[graph.Count];

    public double[] From(ReadOnlySpan<int> sources)
    {
        double[] others = new double[graph.Count];
        Array.Fill(others, sources.Length);
        foreach (int source in sources)
        {
            others[source]--;
        }

        for (int first = 0; first < sources.Length; first += SourcesAtOnce)
        {
            graph.Cancellation.ThrowIfCancellationRequested();
            Search(sources[first..Math.Min(sources.Length, first + SourcesAtOnce)]);
        }

        return [.. _sums.Zip(others, (sum, all) => sum.Sources == 0 ? 0 : sum.Sources / all * sum.Sources / sum.Distance)];
    }

    private void Search(ReadOnlySpan<int> sources)
    {
        Array.Clear(_seen);
        for (int bit = 0; bit < sources.Length; bit++)
        {
            _frontier[bit] = sources[bit];
            _seen[sources[bit]] = 1UL << bit;
            _fresh[sources[bit]] = 1UL << bit;
        }

        for (int count = sources.Length, distance = 1; count > 0; distance++)
        {
            int touched = Spread(_frontier.AsSpan(0, count));
            count = Settle(_touched.AsSpan(0, touched), distance);
        }
    }

    /// <returns>How many members were touched.</returns>
    private int Spread(ReadOnlySpan<int> frontier)
    {
        ulong[] arriving = _arriving;
        int[] touched = _touched;
        int count = 0;
        foreach (int member in frontier)
        {
            ulong fresh = _fresh[member];
            foreach (int neighbour in graph.Neighbours(member))
            {
                touched[count] = neighbour;
                count += arriving[neighbour] == 0 ? 1 : 0;
                arriving[neighbour] |= fresh;
            }
        }

        return count;
    }

    /// <returns>The size of the next frontier.</returns>
    private int Settle(ReadOnlySpan<int> touched, long distance)
    {
        int count = 0;
        foreach (int member in touched)
        {
            ulong fresh = _arriving[member] & ~_seen[member];
            _fresh[member] = fresh;
            _arriving[member] = 0;
            _seen[member] = _seen[member] | fresh;
            _frontier[count] = member;
            _sums[member].Sources += BitOperations.PopCount(fresh);
            _sums[member].Distance += distance * BitOperations.PopCount(fresh);
            count += fresh == 0 ? 0 : 1;
        }

        return count;
    }
}
