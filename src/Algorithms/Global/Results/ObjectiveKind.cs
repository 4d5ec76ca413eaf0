namespace Coterie.Algorithms.Global.Results;

/// <summary>Results store these numbers.</summary>
public enum ObjectiveKind
{
    Modularity,
    ConstantPotts,
    MapEquation,
}
