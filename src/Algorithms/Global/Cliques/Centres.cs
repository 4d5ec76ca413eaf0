using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Cliques;

/// <summary>
/// Chooses the centres of ComTector's kernels. Vertices are ranked by their cliques. The first one left becomes a centre, and takes in
/// those left that have enough of their cliques in common with it. A clique stays in a centre's kernel if all its other vertices are taken in by then.
/// <para>
/// One number a vertex holds all that, its turn: twice the rank of the centre that took it in, or for a centre twice its own rank plus one.
/// So a clique stays if its highest turn is its only odd one.
/// </para>
/// </summary>
internal static class Centres
{
    private const int RanksAtOnce = 1 << 16;

    public static bool IsCentre(int turn) => (turn & 1) != 0;

    /// <summary>The turn of two sets of vertices together, or -1 if no clique that holds both can stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Combine(int turn, int other) => IsCentre(Math.Min(turn, other)) ? -1 : Math.Max(turn, other);

    /// <summary>Each vertex's turn.</summary>
    public static int[] Choose(JobContext job, CliqueCensus census, Fraction overlap)
    {
        int[] rankOf = Rank(job, census);
        List<long> claims = [];
        foreach ((int first, int second, long shared) in census.OwnEdges())
        {
            (int higher, int lower) = rankOf[first] < rankOf[second] ? (first, second) : (second, first);
            if (!overlap.Exceeds(shared, census.OfVertices[lower]))
            {
                claims.Add(((long)rankOf[lower] << 32) + rankOf[higher]);
            }
        }

        claims.Sort();

        // By rank, and a centre until a claim on it holds. A stretch of ranks at a time, so that no worker holds all claims.
        int[] turns = [.. Enumerable.Range(0, rankOf.Length).Select(rank => (2 * rank) + 1)];
        for (int first = 0, next = 0; first < turns.Length; first += RanksAtOnce)
        {
            List<long> own = [];
            for (; next < claims.Count && claims[next] >> 32 < first + RanksAtOnce; next++)
            {
                if (IsCentre(turns[(int)claims[next]]))
                {
                    own.Add(claims[next]);
                }
            }

            long[] all = job.Team.Gather(own.ToArray());
            Array.Sort(all);
            foreach (long claim in all)
            {
                if (IsCentre(turns[claim >> 32]) && IsCentre(turns[(int)claim]))
                {
                    turns[claim >> 32] = 2 * (int)claim;
                }
            }
        }

        return Labels.Compose(rankOf, turns);
    }

    /// <summary>More cliques come first, and among equals the larger ones.</summary>
    private static int[] Rank(JobContext job, CliqueCensus census)
    {
        long[] companions = new long[census.OfVertices.Length];
        foreach ((int first, int second, long shared) in census.OwnEdges())
        {
            (companions[first], companions[second]) = (companions[first] + shared, companions[second] + shared);
        }

        job.Team.AddUp(companions);
        (int[] order, int[] rankOf) = (Labels.Singletons(companions.Length), new int[companions.Length]);
        Array.Sort(Array.ConvertAll(order, vertex => (-census.OfVertices[vertex], -companions[vertex], SplitMix.Hash(job.RandomSeed, vertex))), order);
        for (int rank = 0; rank < order.Length; rank++)
        {
            rankOf[order[rank]] = rank;
        }

        return rankOf;
    }
}
