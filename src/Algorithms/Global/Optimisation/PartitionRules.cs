using Coterie.Algorithms.Global.Results;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>What a job asks of a partition.</summary>
public sealed record PartitionRules
{
    public ObjectiveKind Objective { get; init; }

    /// <summary>Null to choose it for the graph.</summary>
    public double? Resolution { get; init; } = 1;

    /// <summary>Null to choose it for the graph.</summary>
    public Weighting? Weighting { get; init; } = Results.Weighting.Given;

    /// <summary>True for Leiden's care, and false for Louvain's speed.</summary>
    public bool IsThorough { get; init; } = true;

    /// <summary>Null to go on while they gain enough.</summary>
    public int? Iterations { get; init; }

    public int? MaxSize { get; init; }

    public int? MinSize { get; init; }

    /// <summary>More than one for their consensus.</summary>
    public int Runs { get; init; } = 1;

    /// <summary>The vertices below this number are one side of the null model. Null for the ordinary one.</summary>
    public int? FirstSideSize { get; private init; }

    /// <summary>These rules with Barber's null model in the modularity that is maximised or reported. For null, these rules.</summary>
    public PartitionRules WithSides(int? firstSideSize) => this with
    {
        FirstSideSize = firstSideSize,
        Objective = firstSideSize is not null && Objective == ObjectiveKind.Modularity ? ObjectiveKind.BipartiteModularity : Objective,
    };

    internal Goal GoalAt(double resolution) => Objective.ToGoal(resolution, MaxSize);

    internal Terms TermsWith(Weighting weighting) => new((int)Objective, weighting, MaxSize ?? 0);
}
