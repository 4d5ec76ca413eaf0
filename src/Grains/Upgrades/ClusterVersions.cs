using Coterie.Engine.Hosting;
using Coterie.Engine.Storage;
using Coterie.Grains.Placement;
using Orleans.Metadata;

namespace Coterie.Grains.Upgrades;

/// <summary>A cluster of several versions behaves as its oldest, so that nothing is stored that one of its silos cannot read.</summary>
internal sealed class ClusterVersions(EngineVersion own, ISiloStatusOracle silos, IClusterManifestProvider manifests)
    : IMembership, IStoredFormats
{
    public int Readable => own.Format;

    /// <summary>A silo that is still joining, or has not said, counts as the first version. None is older than that.</summary>
    public int Writable => own.Format == EngineVersion.First.Format ? own.Format : FindOldestFormat();

    public string OwnAddress => silos.SiloAddress.ToParsableString();

    public string[] LiveAddresses() => silos.LiveAddresses();

    public Lineup? FindLineup()
    {
        Dictionary<string, int?> kernels =
            silos.GetActiveSilos().ToDictionary(silo => silo.ToParsableString(), silo => VersionOf(silo)?.Kernels);
        if (kernels.ContainsValue(null) || kernels.Values.Min() is not { } oldest)
        {
            return null;
        }

        return new([.. kernels.Keys.Where(address => kernels[address] == oldest).Order(StringComparer.Ordinal)], oldest);
    }

    private int FindOldestFormat() => silos.GetApproximateSiloStatuses()
        .Where(status => status.Value != SiloStatus.Dead)
        .Select(status => status.Key)
        .Append(silos.SiloAddress)
        .Min(silo => (VersionOf(silo) ?? EngineVersion.First).Format);

    private EngineVersion? VersionOf(SiloAddress silo) =>
        manifests.Current.Silos.TryGetValue(silo, out GrainManifest? manifest) ? VersionManifest.Read(manifest) : null;
}
