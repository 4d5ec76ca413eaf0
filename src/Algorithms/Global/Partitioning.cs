using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;

namespace Coterie.Algorithms.Global;

/// <summary>What a kernel that follows <see cref="PartitionRules"/> has found.</summary>
/// <param name="Levels">Their figures are for the stored weights, whatever the weighting.</param>
public sealed record Partitioning(Hierarchy Levels, double Resolution, Weighting Weighting)
{
    /// <summary>For the answer: the constant Potts model in stored weights, or the map equation in bits. Null for modularity.</summary>
    public double? Value { get; private init; }

    /// <summary>For a consensus, its mean adjusted Rand index with the runs.</summary>
    public double? Agreement => Levels.Certainty?.Agreement;

    /// <summary>Null unless the job has started from an earlier result.</summary>
    public Succession? Succession { get; init; }

    /// <summary>In an update, how many vertices are new, or have other edges than they had.</summary>
    public int ChangedVertices { get; init; }

    internal Partitioning WithQuality(LevelGraph graph, ObjectiveKind objective, double quality) => this with
    {
        Value = objective switch
        {
            ObjectiveKind.Modularity => null,
            _ when graph.Arcs == 0 => 0,
            ObjectiveKind.ConstantPotts => quality * graph.Volume / graph.WeightScale / 2,
            _ => MapEquation.Codelength(graph, quality),
        },
    };
}
