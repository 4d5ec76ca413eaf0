using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <summary>Nested partitions. The first level gives each vertex's community, and each later one that of each community before it.</summary>
internal sealed class Hierarchy : Grouping
{
    private readonly List<int[]> _parents = [];
    private readonly List<LevelFigures> _figures = [];

    public int Count => _parents.Count;

    public override IReadOnlyList<LevelFigures> Figures => _figures;

    public Lineage? Lineage { get; set; }

    /// <summary>Each vertex's community, numbered in the order of their first vertices.</summary>
    public int[] LabelsAt(int level)
    {
        // From the top down, only the last step is as long as the graph.
        int[] labels = _parents[level];
        while (--level >= 0)
        {
            labels = Labels.Compose(_parents[level], labels);
        }

        return labels;
    }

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
    public Hierarchy With(Traces traces)
    {
        Lineage = new(traces.Now);
        return this;
    }

    public void Add(int[] parents, LevelFigures figures)
    {
        _parents.Add(parents);
        _figures.Add(figures);
    }
}
