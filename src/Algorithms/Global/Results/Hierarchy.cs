using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <summary>
/// Nested partitions. The first level groups the vertices, and each later level groups the communities of the one before.
/// A vertex that is unassigned is so on every level.
/// </summary>
public sealed class Hierarchy : Grouping, IStorable<Hierarchy>
{
    private readonly List<int[]> _parents = [];
    private readonly List<LevelFigures> _figures = [];
    private readonly List<PackedWeights?> _weights = [];

    public int Count => _parents.Count;

    public override IReadOnlyList<LevelFigures> Figures => _figures;

    public override int ChosenLevel => Count - 1 - LevelsAboveChosen;

    /// <summary>For each level, the community of each vertex or of each community of the level before.</summary>
    internal IReadOnlyList<int[]> Parents => _parents;

    internal int LevelsAboveChosen { get; set; }

    internal Lineage? Lineage { get; set; }

    /// <summary>Of the chosen level, if it is a consensus.</summary>
    internal Certainty? Certainty { get; set; }

    /// <summary>Each vertex's community, numbered in the order of their first vertices, or <see cref="Labels.None"/>.</summary>
    public int[] LabelsAt(int level)
    {
        // From the top down, only the last step is as long as the graph.
        int[] labels = _parents[level];
        for (int finer = level - 1; finer >= 0; finer--)
        {
            labels = Labels.Compose(_parents[finer], labels);
        }

        return labels;
    }

    /// <summary>Each vertex's community on the last level.</summary>
    public int[] TopLabels() => LabelsAt(Count - 1);

    public override CommunityList At(int level) => level == ChosenLevel
        ? new PartitionList(LabelsAt(level), (int)_figures[level].Communities, Lineage?.Ids, Certainty)
        : new PartitionList(LabelsAt(level), (int)_figures[level].Communities);

    /// <summary>
    /// The levels above the chosen one are listed apart. 0.1.109 passes over them, and so rightly takes the last level that it sees
    /// for the answer.
    /// </summary>
    public override void Save(Bundle bundle, string prefix = "")
    {
        LevelFigures[] figures = [.. _figures];
        bundle.Set(prefix + "hierarchy", figures[..(ChosenLevel + 1)]);
        if (LevelsAboveChosen > 0)
        {
            bundle.Set(prefix + "hierarchy/above", figures[(ChosenLevel + 1)..]);
        }

        for (int level = 0; level < Count; level++)
        {
            bundle.Set($"{prefix}hierarchy/{level}", _parents[level]);
        }

        bundle.NeedsSecondFormat |= Count > 0 && _parents[0].AsSpan().Contains(Labels.None);
        Lineage?.Save(bundle, prefix);
        Certainty?.Save(bundle, prefix);
    }

    public static Hierarchy? Load(Bundle bundle, string prefix)
    {
        if (bundle.Get<LevelFigures>(prefix + "hierarchy") is not { } upToChosen)
        {
            return null;
        }

        LevelFigures[] above = bundle.Get<LevelFigures>(prefix + "hierarchy/above") ?? [];
        Hierarchy hierarchy = new()
        {
            LevelsAboveChosen = above.Length,
            Lineage = Lineage.Load(bundle, prefix),
            Certainty = Certainty.Load(bundle, prefix),
        };
        for (int level = 0; level < upToChosen.Length + above.Length; level++)
        {
            LevelFigures figures = level < upToChosen.Length ? upToChosen[level] : above[level - upToChosen.Length];
            hierarchy.Add(bundle.Get<int>($"{prefix}hierarchy/{level}")!, figures);
        }

        return hierarchy;
    }

    /// <summary>What the kernel has measured in passing. Null if it has not, and in a hierarchy that was loaded.</summary>
    public LevelWeights? WeightsAt(int level) => _weights[level]?.Unpack();

    internal void Clear()
    {
        _weights.Clear();
        _parents.Clear();
        _figures.Clear();
    }

    public void Add(int[] parents, LevelFigures figures, LevelWeights? weights = null)
    {
        _weights.Add(weights?.Pack());
        _parents.Add(parents);
        _figures.Add(figures);
    }
}
