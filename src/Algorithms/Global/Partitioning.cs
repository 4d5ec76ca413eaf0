using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;

namespace Coterie.Algorithms.Global;

/// <summary>What a kernel that follows <see cref="PartitionRules"/> has found.</summary>
/// <param name="Levels">Their figures are for the stored weights, whatever the weighting.</param>
public sealed record Partitioning(Hierarchy Levels, double Resolution, Weighting Weighting)
{
    /// <summary>The objective's value for the answer, in its own unit. Null where the levels have several resolutions.</summary>
    public double? Value { get; private init; }

    /// <summary>False if <see cref="AutoKernel"/> finds that no level describes the graph better than chance does.</summary>
    public bool HasStructure { get; init; } = true;

    /// <summary>For a consensus, its mean adjusted Rand index with the runs.</summary>
    public double? Agreement => Levels.Certainty?.Agreement;

    /// <summary>Null unless the job has started from an earlier result.</summary>
    public Succession? Succession { get; init; }

    /// <summary>In an update, how many vertices are new, or have other edges than they had.</summary>
    public int ChangedVertices { get; init; }

    internal Partitioning WithQuality(LevelGraph graph, Goal goal, double quality) =>
        this with { Value = graph.Arcs == 0 ? 0 : goal.ValueOf(graph, quality) };
}
