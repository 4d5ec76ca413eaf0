using Coterie.Algorithms.Global.Objectives;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>The names are those that <c>--objective</c> takes. Results store the numbers, so a new one goes last.</summary>
public enum ObjectiveKind
{
    Modularity,
    Cpm,
    MapEquation,

    /// <summary>What <see cref="Modularity"/> stands for on a graph with sides.</summary>
    BipartiteModularity,
}

/// <summary>Where each objective is registered.</summary>
internal static class ObjectiveKinds
{
    // Without an arm for unnamed values, a kind that has no arm fails the build.
#pragma warning disable CS8524
    public static Goal ToGoal(this ObjectiveKind kind, double resolution, int? maxSize) => kind switch
    {
        ObjectiveKind.Modularity => Goal.Of(new Modularity(resolution), maxSize),
        ObjectiveKind.Cpm => Goal.Of(new ConstantPotts(resolution), maxSize),
        ObjectiveKind.MapEquation => Goal.Of(default(MapEquation), maxSize),
        ObjectiveKind.BipartiteModularity => Goal.Of(new BipartiteModularity(resolution), maxSize),
    };
#pragma warning restore CS8524
}
