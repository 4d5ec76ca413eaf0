using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace Coterie.Grains.Placement;

/// <summary>Places a grain on the silo whose address is its key, or on the caller's silo if there is no such silo.</summary>
[GenerateSerializer, Immutable, Alias("coterie.addressed-placement")]
internal sealed class AddressedPlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class AddressedPlacementAttribute() : PlacementAttribute(new AddressedPlacement());

internal sealed class AddressedPlacementDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        string key = target.GrainIdentity.Key.ToString();
        SiloAddress[] silos = context.GetCompatibleSilos(target);
        return Task.FromResult(
            Array.Find(silos, silo => silo.ToParsableString() == key) ?? Array.Find(silos, context.LocalSilo.Equals) ?? silos[0]);
    }
}

internal static class SiloAddresses
{
    /// <summary>The key of an addressed grain on each live silo, in the same order wherever it is asked.</summary>
    public static string[] LiveAddresses(this ISiloStatusOracle silos) =>
        [.. silos.GetActiveSilos().Select(silo => silo.ToParsableString()).Order(StringComparer.Ordinal)];
}
