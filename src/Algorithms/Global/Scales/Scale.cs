using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Scales;

/// <summary>The communities that are best at one resolution, with the finer levels that were passed on the way.</summary>
internal sealed record Scale(Hierarchy Levels, double Resolution) : IStorable<Scale>
{
    public LevelFigures Figures => Levels.Figures[^1];

    public Weighting Weighting { get; init; }

    /// <summary>Whether the resolution is the standard one although another would fit.</summary>
    public bool KeepsResolution { get; init; }

    /// <summary>What its communities save of the graph's description, once that has been counted.</summary>
    public double? Saving { get; set; }

    public static Scale? Load(Bundle bundle, string prefix) =>
        Hierarchy.Load(bundle, prefix) is { } levels && bundle.Get<double>(prefix + "scale") is [var resolution, var weighting, var keeps]
            ? new(levels, resolution) { Weighting = (Weighting)weighting, KeepsResolution = keeps != 0 }
            : null;

    public void Save(Bundle bundle, string prefix)
    {
        Levels.Save(bundle, prefix);
        bundle.Set(prefix + "scale", [Resolution, (int)Weighting, KeepsResolution ? 1 : 0]);
    }
}
