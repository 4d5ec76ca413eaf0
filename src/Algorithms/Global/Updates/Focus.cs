using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;

namespace Coterie.Algorithms.Global.Updates;

/// <summary>Where a pass that starts from an earlier result does its work.</summary>
/// <param name="Changed">How many vertices are new, or have other edges than they had.</param>
/// <param name="Active">The vertices that choose a community again: the changed and the open ones.</param>
/// <param name="Open">The members of the communities that are taken apart, so that they can split. The others stay whole.</param>
/// <param name="IsThorough">Whether more communities are open, and one that stays whole still falls into its components.</param>
internal sealed record Focus(int Changed, ulong[] Active, ulong[] Open, bool IsThorough)
{
    // A community is taken apart once changes have touched this share of its members, in one update or over several.
    private const double MostWear = 0.2;

    // In a thorough pass so are the next most worn, up to this share of all vertices.
    private const double SpareWork = 1.0 / 32;

    public int OpenCount => Bits.Count(Open);

    /// <summary>Compares the traces, and marks in <see cref="Traces.Now"/> the changed vertices of the communities that stay whole.</summary>
    public static Focus OnChanges(EarlierResult earlier, Traces traces, LevelGraph graph, bool isThorough)
    {
        int words = VertexSets.WordsFor(graph.VertexCount);
        (ulong[] changed, ulong[] worn, ulong[] open, int[] wear) = (new ulong[words], new ulong[words], new ulong[words], new int[earlier.Ids.Length]);
        FindChanges(earlier, traces, changed, worn, wear);
        int count = Bits.Count(changed);
        bool[] opens = ChooseOpen(wear, earlier.Sizes, graph.IsSmall ? long.MaxValue : isThorough ? (long)(SpareWork * graph.VertexCount) : 0);
        MarkOpen(earlier.Communities, opens, open);
        Bits.Subtract(worn, open, worn);
        foreach (int vertex in Bits.Members(worn))
        {
            traces.Now[vertex] |= Traces.Worn;
        }

        VertexSets.Unite(changed, open);
        return new(count, changed, open, isThorough);
    }

    /// <summary>The label of each vertex's part: the open members of a community are one part, and the others another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Divide(int[] communities)
    {
        (int[] ofOpen, int[] ofOthers) = (LargeArrays.Cleared<int>(communities.Length), LargeArrays.Cleared<int>(communities.Length));
        int[] parts = LargeArrays.Uninitialized<int>(communities.Length);
        for (int vertex = 0; vertex < parts.Length; vertex++)
        {
            ref int first = ref (Bits.Has(Open, vertex) ? ofOpen : ofOthers)[communities[vertex]];
            parts[vertex] = (first != 0 ? first : first = vertex + 1) - 1;
        }

        return parts;
    }

    /// <summary>Gives each vertex that is not open the label of the first vertex of its part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] KeepWhole(int[] labels, int[] firsts)
    {
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = labels[Bits.Has(Open, vertex) ? vertex : firsts[vertex]];
        }

        return labels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindChanges(EarlierResult earlier, Traces traces, Span<ulong> changed, Span<ulong> worn, int[] wear)
    {
        (int[] communities, int[]? numbers, ushort[]? before, ushort[] now) = (earlier.Communities, earlier.Numbers, earlier.Traces, traces.AsBefore);
        for (int vertex = 0; vertex < communities.Length; vertex++)
        {
            int difference = communities[vertex] == EarlierResult.None || before is null ? 1 : before[numbers?[vertex] ?? vertex] ^ now[vertex];
            if (difference == 0)
            {
                continue;
            }

            worn.Include(vertex);
            if (difference != Traces.Worn)
            {
                changed.Include(vertex);
            }

            if (communities[vertex] != EarlierResult.None)
            {
                wear[communities[vertex]]++;
            }
        }
    }

    private static bool[] ChooseOpen(int[] wear, int[] sizes, long budget)
    {
        bool[] opens = new bool[wear.Length];
        foreach (int community in Enumerable.Range(0, wear.Length).Where(community => wear[community] > 0).OrderByDescending(ShareWorn))
        {
            opens[community] = ShareWorn(community) >= MostWear || sizes[community] <= budget;
            budget -= opens[community] ? sizes[community] : 0;
        }

        return opens;

        double ShareWorn(int community) => (double)wear[community] / sizes[community];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MarkOpen(int[] communities, bool[] opens, Span<ulong> open)
    {
        for (int vertex = 0; vertex < communities.Length; vertex++)
        {
            if (communities[vertex] == EarlierResult.None || opens[communities[vertex]])
            {
                open.Include(vertex);
            }
        }
    }
}
