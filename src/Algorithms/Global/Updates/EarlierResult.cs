using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Updates;

/// <summary>The result that a job starts from. It is part of the job's state, so a checkpoint does not need the earlier job.</summary>
public sealed class EarlierResult(Bundle state)
{
    /// <summary>The number or community of a vertex that had none.</summary>
    public const int None = -1;

    private const string StatePrefix = "earlier/";

    /// <summary>For each current vertex, its community's place in <see cref="Ids"/> and <see cref="Sizes"/>.</summary>
    public int[] Communities => state.Get<int>(StatePrefix + "communities")!;

    public int[] Ids => state.Get<int>(StatePrefix + "ids")!;

    public int[] Sizes => state.Get<int>(StatePrefix + "sizes")!;

    /// <summary>No community of this result, or of those that it was updated from, has had this id or a higher one.</summary>
    public int NextId => state.GetValue(StatePrefix + "next", 0);

    /// <summary>For each current vertex, its earlier number. Null if the vertices are the same.</summary>
    public int[]? Numbers => state.Get<int>(StatePrefix + "numbers");

    /// <summary>By the earlier numbers. Null if the result came from a method that keeps none, so that all of it needs work.</summary>
    public ushort[]? Fingerprints => state.Get<ushort>(StatePrefix + "traces");

    public double Resolution => state.GetValue(StatePrefix + "resolution", 1.0);

    internal Terms Terms => state.GetValue(StatePrefix + "terms", default(Terms));

    /// <inheritdoc cref="Lineage.KeepsResolution"/>
    internal bool KeepsResolution => state.GetValue(StatePrefix + "keeps-resolution", 0) != 0;

    /// <summary>The state that a job starts with. A vertex of several communities starts in the largest.</summary>
    /// <param name="numbers">
    /// For each current vertex, its number in the result, or <see cref="None"/>. Null if the vertices are the same.
    /// </param>
    public static Bundle ToState(Grouping grouping, int level, CommunityList list, double resolution, int vertices, int[]? numbers)
    {
        Bundle state = new();
        int[] communities = CommunityOfEach(list, vertices);
        if (numbers is not null)
        {
            state.Set(StatePrefix + "numbers", numbers);
            communities = Array.ConvertAll(numbers, number => number == None ? None : communities[number]);
        }

        Lineage? lineage = level == grouping.ChosenLevel ? (grouping as Hierarchy)?.Lineage : null;
        if (lineage is not null)
        {
            state.Set(StatePrefix + "traces", lineage.Fingerprints);
            state.SetValue(StatePrefix + "terms", lineage.Terms);
            state.SetValue(StatePrefix + "keeps-resolution", lineage.KeepsResolution ? 1 : 0);
        }

        state.Set(StatePrefix + "communities", communities);
        state.Set(StatePrefix + "ids", [.. Enumerable.Range(0, list.Count).Select(list.IdOf)]);
        state.Set(StatePrefix + "sizes", [.. Enumerable.Range(0, list.Count).Select(community => list[community].Length)]);
        state.SetValue(StatePrefix + "next", Math.Max(list.Count, lineage?.NextId ?? 0));
        state.SetValue(StatePrefix + "resolution", resolution);
        return state;
    }

    /// <summary>The state that a job starts with, for communities that no job has found. Their ids are their places.</summary>
    /// <param name="communities">For each vertex, its community's place, or <see cref="None"/>.</param>
    public static Bundle ToState(int[] communities, int count)
    {
        int[] sizes = new int[count];
        foreach (int community in communities.Where(community => community != None))
        {
            sizes[community]++;
        }

        Bundle state = new();
        state.Set(StatePrefix + "communities", communities);
        state.Set(StatePrefix + "ids", [.. Enumerable.Range(0, count)]);
        state.Set(StatePrefix + "sizes", sizes);
        state.SetValue(StatePrefix + "next", count);
        state.SetValue(StatePrefix + "resolution", 1.0);
        return state;
    }

    /// <summary>Has the job work everywhere, and not only where edges have changed.</summary>
    public void DropFingerprints() => state.Remove(StatePrefix + "traces");

    /// <summary>The communities as a partition, each labelled by its first vertex. A vertex without a community is alone.</summary>
    public int[] ToLabels()
    {
        int[] communities = Communities;
        int[] firstVertices = new int[Ids.Length];
        int[] labels = LargeArrays.Uninitialized<int>(communities.Length);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            int community = communities[vertex];
            labels[vertex] = community == None ? vertex : Labels.KeepFirst(ref firstVertices[community], vertex);
        }

        return labels;
    }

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
