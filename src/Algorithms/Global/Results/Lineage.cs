using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <summary>
/// What a result's communities are best for, beside its resolution. An update under other terms cannot take them on trust.
/// Results store this, so its layout must stay. Those of 0.1.109 have the default.
/// </summary>
/// <param name="Objective">The number of its kind, which is 0 for modularity.</param>
/// <param name="MaxSize">0 for no limit.</param>
internal readonly record struct Terms(int Objective, Weighting Weighting, int MaxSize);

/// <summary>What a result keeps so that a later job can start from it.</summary>
/// <param name="Fingerprints">For each vertex, a hash of its edges.</param>
/// <param name="Ids">Those of the chosen level's communities, in the order of their list. Null if each is its place there.</param>
/// <param name="NextId">The least id that has never been given out. 0 if there are no ids.</param>
internal sealed record Lineage(ushort[] Fingerprints, int[]? Ids = null, int NextId = 0)
{
    public Terms Terms { get; init; }

    /// <summary>Whether <c>auto</c> has preferred the standard resolution to the fitted one, so that updates must not fit it.</summary>
    public bool KeepsResolution { get; init; }

    public static Lineage? Load(Bundle bundle, string prefix)
    {
        if (bundle.Get<ushort>(prefix + "lineage/traces") is not { } fingerprints)
        {
            return null;
        }

        return new(fingerprints, bundle.Get<int>(prefix + "lineage/ids"), bundle.GetValue(prefix + "lineage/next", 0))
        {
            Terms = bundle.GetValue(prefix + "lineage/terms", default(Terms)),
            KeepsResolution = bundle.GetValue(prefix + "lineage/keeps-resolution", 0) != 0,
        };
    }

    public void Save(Bundle bundle, string prefix)
    {
        bundle.Set(prefix + "lineage/traces", Fingerprints);
        if (Ids is not null)
        {
            bundle.Set(prefix + "lineage/ids", Ids);
            bundle.SetValue(prefix + "lineage/next", NextId);
        }

        if (Terms is not { Objective: 0, Weighting: Weighting.Given, MaxSize: 0 })
        {
            bundle.SetValue(prefix + "lineage/terms", Terms);
        }

        if (KeepsResolution)
        {
            bundle.SetValue(prefix + "lineage/keeps-resolution", 1);
        }
    }
}
