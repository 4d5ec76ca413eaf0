using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Updates;

/// <summary>The result that a job starts from. It is part of the job's state, so a checkpoint does not need the earlier job any more.</summary>
internal sealed class EarlierResult
{
    /// <summary>The number or community of a vertex that had none.</summary>
    public const int None = -1;

    private const string Own = "earlier/";

    private readonly Bundle _state;

    public EarlierResult(Bundle state) => _state = state;

    /// <summary>For each of today's vertices, its community's place in <see cref="Ids"/> and <see cref="Sizes"/>.</summary>
    public int[] Communities => _state.Get<int>(Own + "communities")!;

    public int[] Ids => _state.Get<int>(Own + "ids")!;

    public int[] Sizes => _state.Get<int>(Own + "sizes")!;

    /// <summary>No community of this line of results has had this id, or a higher one.</summary>
    public int NextId => _state.GetValue(Own + "next", 0);

    /// <summary>For each of today's vertices, its number then. Null if the vertices are the same.</summary>
    public int[]? Numbers => _state.Get<int>(Own + "numbers");

    /// <summary>By the numbers then. Null if the result was not a best one for modularity, so that all of it needs work.</summary>
    public ushort[]? Traces => _state.Get<ushort>(Own + "traces");

    public double Resolution => _state.GetValue(Own + "resolution", 1.0);

    /// <summary>The state that a job starts with. A vertex of several communities starts in the largest.</summary>
    /// <param name="numbers">For each of today's vertices, its number in the result, or <see cref="None"/>. Null if the vertices are the same.</param>
    public static Bundle ToState(Grouping grouping, int level, CommunityList list, double resolution, int vertices, int[]? numbers)
    {
        (Bundle state, Lineage? lineage) = (new(), level == grouping.ChosenLevel ? (grouping as Hierarchy)?.Lineage : null);
        int[] ids = [.. Enumerable.Range(0, list.Count).Select(list.IdOf)], communities = CommunityOfEach(list, vertices);
        state.Set(Own + "communities", numbers is null ? communities : Array.ConvertAll(numbers, number => number == None ? None : communities[number]));
        state.Set(Own + "ids", ids);
        state.Set(Own + "sizes", [.. Enumerable.Range(0, list.Count).Select(community => list[community].Length)]);
        state.SetValue(Own + "next", Math.Max(list.Count, lineage?.NextId ?? 0));
        state.SetValue(Own + "resolution", resolution);
        if (numbers is not null)
        {
            state.Set(Own + "numbers", numbers);
        }

        if (lineage is not null)
        {
            state.Set(Own + "traces", lineage.Traces);
        }

        return state;
    }

    /// <summary>The communities as a partition, in which a vertex without one is alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] ToLabels()
    {
        (int[] communities, int[] firsts) = (Communities, new int[Ids.Length]);
        int[] labels = LargeArrays.Uninitialized<int>(communities.Length);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            int community = communities[vertex];
            labels[vertex] = community == None ? vertex : (firsts[community] != 0 ? firsts[community] : firsts[community] = vertex + 1) - 1;
        }

        return labels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] CommunityOfEach(CommunityList list, int vertices)
    {
        int[] communities = LargeArrays.Uninitialized<int>(vertices);
        Array.Fill(communities, None);
        for (int community = list.Count - 1; community >= 0; community--)
        {
            foreach (int member in list[community])
            {
                communities[member] = community;
            }
        }

        return communities;
    }
}
