using System.Numerics;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>Sets of vertices, with a bit for each.</summary>
internal static class VertexSets
{
    public static int WordsFor(int vertices) => (int)((vertices + 63L) / 64);

    public static void Unite(Span<ulong> set, ReadOnlySpan<ulong> more)
    {
        for (int word = 0; word < more.Length; word++)
        {
            set[word] |= more[word];
        }
    }

    /// <summary>Writes the members within a range in rising order, and returns how many there are. A null set has all vertices.</summary>
    public static int List(ulong[]? set, int first, int end, Span<int> members)
    {
        int count = 0;
        for (int word = first / 64; word < WordsFor(end); word++)
        {
            for (ulong bits = set is null ? ulong.MaxValue : set[word]; bits != 0; bits &= bits - 1)
            {
                int vertex = (word * 64) + BitOperations.TrailingZeroCount(bits);
                if (vertex >= first && vertex < end)
                {
                    members[count++] = vertex;
                }
            }
        }

        return count;
    }

    /// <summary>Unites the workers' sets. Each then has the union within its own share, and the leader has all of it.</summary>
    public static void SendToOwners(ulong[] set, Team team, int[] shares)
    {
        if (team.Size == 1)
        {
            return;
        }

        ReadOnlyMemory<byte>[] messages = [.. Enumerable.Range(0, team.Size).Select(rank => MemoryMarshal.AsBytes(PartOf(rank)).ToArray())];
        foreach (ReadOnlyMemory<byte> part in team.Exchange(messages))
        {
            Unite(PartOf(team.Rank), MemoryMarshal.Cast<byte, ulong>(part.Span));
        }

        Span<ulong> PartOf(int rank) => rank == 0 ? set : set.AsSpan((shares[rank] / 64)..WordsFor(shares[rank + 1]));
    }
}
