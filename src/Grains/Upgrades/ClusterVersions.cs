using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Metadata;

namespace Coterie.Grains.Upgrades;

/// <summary>Silos that may share a job.</summary>
/// <param name="Addresses">In the same order wherever it is asked.</param>
internal sealed record Lineup(string[] Addresses, int Kernels);

/// <summary>A cluster of several versions behaves as its oldest, so that nothing is stored that one of its silos cannot read.</summary>
internal sealed class ClusterVersions(SiloVersion own, ISiloStatusOracle silos, IClusterManifestProvider manifests)
{
    public SiloVersion Own => own;

    /// <summary>The newest format that every member reads. One that is still joining, or has not said, counts as the first.</summary>
    public int WritableFormat => silos.GetApproximateSiloStatuses()
        .Where(member => member.Value != SiloStatus.Dead)
        .Select(member => member.Key)
        .Append(silos.SiloAddress)
        .Min(silo => (VersionOf(silo) ?? SiloVersion.First).Format);

    public static void AddTo(IServiceCollection services)
    {
        services.TryAddSingleton(SiloVersion.Current);
        services.AddSingleton<IGrainPropertiesProvider>(provider => provider.GetRequiredService<SiloVersion>());
        services.AddSingleton<ClusterVersions>();
    }

    /// <summary>The live silos with the oldest kernels. Null if none is live, or until a new one's version is known.</summary>
    public Lineup? FindLineup()
    {
        Dictionary<string, int?> kernels = silos.GetActiveSilos().ToDictionary(silo => silo.ToParsableString(), silo => VersionOf(silo)?.Kernels);
        if (kernels.ContainsValue(null) || kernels.Values.Min() is not { } oldest)
        {
            return null;
        }

        return new([.. kernels.Keys.Where(address => kernels[address] == oldest).Order(StringComparer.Ordinal)], oldest);
    }

    private SiloVersion? VersionOf(SiloAddress silo) =>
        manifests.Current.Silos.TryGetValue(silo, out GrainManifest? manifest) ? SiloVersion.Of(manifest) : null;
}
