using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <summary>
/// Nested partitions. The first level groups the vertices, and each later level groups the communities of the one before.
/// </summary>
public sealed class Hierarchy : Grouping
{
    private readonly List<int[]> _parents = [];
    private readonly List<LevelFigures> _figures = [];
    private readonly List<LevelWeights?> _weights = [];

    public int Count => _parents.Count;

    public override IReadOnlyList<LevelFigures> Figures => _figures;

    internal Lineage? Lineage { get; set; }

    /// <summary>Each vertex's community, numbered in the order of their first vertices.</summary>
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

    public override CommunityList At(int level) =>
        new PartitionList(LabelsAt(level), (int)_figures[level].Communities, level == Count - 1 ? Lineage?.Ids : null);

    public override void Save(Bundle bundle, string prefix = "")
    {
        bundle.Set(prefix + "hierarchy", [.. _figures]);
        for (int level = 0; level < Count; level++)
        {
            bundle.Set($"{prefix}hierarchy/{level}", _parents[level]);
        }

        Lineage?.Save(bundle, prefix);
    }

    public static Hierarchy? Load(Bundle bundle, string prefix)
    {
        if (bundle.Get<LevelFigures>(prefix + "hierarchy") is not { } levels)
        {
            return null;
        }

        Hierarchy hierarchy = new() { Lineage = Lineage.Load(bundle, prefix) };
        foreach (LevelFigures figures in levels)
        {
            hierarchy.Add(bundle.Get<int>($"{prefix}hierarchy/{hierarchy.Count}")!, figures);
        }

        return hierarchy;
    }

    /// <summary>Lets a later job start from these levels.</summary>
    public Hierarchy WithFingerprints(ushort[] fingerprints)
    {
        Lineage = new(fingerprints);
        return this;
    }

    /// <summary>What the kernel has measured in passing. Null if it has not, and in a hierarchy that was loaded.</summary>
    public LevelWeights? WeightsAt(int level) => _weights[level];

    public void Add(int[] parents, LevelFigures figures, LevelWeights? weights = null)
    {
        _weights.Add(weights);
        _parents.Add(parents);
        _figures.Add(figures);
    }
}
