using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Cliques;

/// <summary>
/// Chooses the centres of ComTector's clique kernels. Vertices are ranked by their cliques and taken in that order. A vertex
/// that nobody has absorbed becomes a centre, and absorbs the later ones that have enough of their cliques in common with it.
/// A clique stays in a centre's clique kernel if all its other vertices have been absorbed by then.
/// <para>
/// A vertex's turn says when it left the ranking. For an absorbed vertex it is twice the rank of the centre that absorbed it,
/// and for a centre it is twice its own rank plus one. So a clique stays if its highest turn is its only odd one.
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

        // A claim says that one vertex may absorb another. It has the absorbed one's rank in its high half, so claims
        // sort by that.
        List<long> claims = [];
        foreach ((int first, int second, long shared) in census.OwnEdges())
        {
            int higher = rankOf[first] < rankOf[second] ? first : second;
            int lower = higher == first ? second : first;
            if (!overlap.Exceeds(shared, census.OfVertices[lower]))
            {
                claims.Add(((long)rankOf[lower] << 32) + rankOf[higher]);
            }
        }

        claims.Sort();

        // The turns are indexed by rank here. Each vertex is a centre until a centre claims it. Claims are settled for a range
        // of ranks at a time, so that no worker holds them all.
        int[] turns = [.. Enumerable.Range(0, rankOf.Length).Select(rank => (2 * rank) + 1)];
        for (int first = 0, next = 0; first < turns.Length; first += RanksAtOnce)
        {
            List<long> own = [];
            for (; next < claims.Count && ClaimedBy(claims[next]) < first + RanksAtOnce; next++)
            {
                if (IsCentre(turns[ClaimantOf(claims[next])]))
                {
                    own.Add(claims[next]);
                }
            }

            long[] all = job.Team.Gather(own.ToArray());
            Array.Sort(all);
            foreach (long claim in all)
            {
                if (IsCentre(turns[ClaimedBy(claim)]) && IsCentre(turns[ClaimantOf(claim)]))
                {
                    turns[ClaimedBy(claim)] = 2 * ClaimantOf(claim);
                }
            }
        }

        return Labels.Compose(rankOf, turns);
    }

    private static int ClaimedBy(long claim) => (int)(claim >> 32);

    private static int ClaimantOf(long claim) => (int)claim;

    /// <summary>More cliques come first, and among equals the larger ones.</summary>
    private static int[] Rank(JobContext job, CliqueCensus census)
    {
        long[] sharedCliques = new long[census.OfVertices.Length];
        foreach ((int first, int second, long shared) in census.OwnEdges())
        {
            sharedCliques[first] += shared;
            sharedCliques[second] += shared;
        }

        job.Team.AddUp(sharedCliques);
        int[] order = Labels.Singletons(sharedCliques.Length);
        int[] rankOf = new int[sharedCliques.Length];
        (long, long, ulong)[] keys = Array.ConvertAll(
            order, vertex => (-census.OfVertices[vertex], -sharedCliques[vertex], SplitMix.Hash(job.RandomSeed, vertex)));
        Array.Sort(keys, order);
        for (int rank = 0; rank < order.Length; rank++)
        {
            rankOf[order[rank]] = rank;
        }

        return rankOf;
    }
}
