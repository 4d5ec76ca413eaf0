using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Scales;

/// <summary>The communities that Leiden has found at one resolution, with the finer levels that it passed on the way.</summary>
/// <param name="Gain">By how much the last pass has raised modularity. Infinite if it began from singletons.</param>
internal sealed record Scale(Hierarchy Levels, double Resolution, double Gain) : IStorable<Scale>
{
    public LevelFigures Figures => Levels.Figures[^1];

    public Weighting Weighting { get; init; }

    /// <summary>Whether the resolution is the standard one although another would fit.</summary>
    public bool KeepsResolution { get; init; }

    public static Scale? Load(Bundle bundle, string prefix) =>
        Hierarchy.Load(bundle, prefix) is { } levels && bundle.Get<double>(prefix + "scale") is [var resolution, var gain, var way, var keeps]
            ? new(levels, resolution, gain) { Weighting = (Weighting)way, KeepsResolution = keeps != 0 }
            : null;

    public void Save(Bundle bundle, string prefix)
    {
        Levels.Save(bundle, prefix);
        bundle.Set(prefix + "scale", [Resolution, Gain, (int)Weighting, KeepsResolution ? 1 : 0]);
    }
}
