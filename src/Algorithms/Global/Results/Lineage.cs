using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <summary>What a result keeps so that a later job can start from it.</summary>
/// <param name="Fingerprints">For each vertex, a hash of its edges.</param>
/// <param name="Ids">Those of the last level's communities, in the order of their list. Null if each is its place there.</param>
/// <param name="NextId">The least id that has never been given out. 0 if there are no ids.</param>
internal sealed record Lineage(ushort[] Fingerprints, int[]? Ids = null, int NextId = 0)
{
    public static Lineage? Load(Bundle bundle, string prefix) =>
        bundle.Get<ushort>(prefix + "lineage/traces") is { } fingerprints
            ? new(fingerprints, bundle.Get<int>(prefix + "lineage/ids"), bundle.GetValue(prefix + "lineage/next", 0))
            : null;

    public void Save(Bundle bundle, string prefix)
    {
        bundle.Set(prefix + "lineage/traces", Fingerprints);
        if (Ids is not null)
        {
            bundle.Set(prefix + "lineage/ids", Ids);
            bundle.SetValue(prefix + "lineage/next", NextId);
        }
    }
}
