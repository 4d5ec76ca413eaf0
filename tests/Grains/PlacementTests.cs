using Coterie.Grains.Placement;
using Orleans.Runtime.Placement;

namespace Coterie.Tests.Grains;

public class PlacementTests
{
    [Fact]
    public async Task A_silo_gets_its_searches_although_they_were_first_placed_before_it_was_known()
    {
        LateDirector director = new();
        await using Cluster cluster = await Cluster.StartAsync(
            count: 2, configure: silo => silo.AddPlacementDirector<AddressedPlacement>(_ => director));
        Assert.Equal(1, await CountDistinctSilosAsync());

        director.KnowsAll = true;
        await Eventually.HoldsAsync(async () => await CountDistinctSilosAsync() == 2, "each silo answers for itself");

        async Task<int> CountDistinctSilosAsync() =>
            (await cluster.Client.GetClusterAsync()).Silos.DistinctBy(silo => silo.Address).Count();
    }

    /// <summary>At first it has heard of one silo only.</summary>
    private sealed class LateDirector : IPlacementDirector
    {
        private readonly AddressedPlacementDirector _real = new();

        public bool KnowsAll { get; set; }

        public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
            KnowsAll ? _real.OnAddActivation(strategy, target, context) : Task.FromResult(context.GetCompatibleSilos(target).Min()!);
    }
}
