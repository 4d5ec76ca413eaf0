namespace Coterie.Grains.Placement;

/// <summary>
/// A grain that does the work of the silo whose address is its key. A silo that has not yet heard of that one places it elsewhere,
/// where steady calls would keep it for ever.
/// </summary>
[AddressedPlacement]
internal abstract class AddressedGrain(ISiloStatusOracle silos) : Grain, IIncomingGrainCallFilter
{
    private bool? _isAtHome;

    protected ISiloStatusOracle Silos => silos;

    public Task Invoke(IIncomingGrainCallContext context)
    {
        _isAtHome ??= this.GetPrimaryKeyString() == silos.SiloAddress.ToParsableString();
        if (_isAtHome is false && silos.LiveAddresses().Contains(this.GetPrimaryKeyString()))
        {
            // A mere deactivation would not do: a caller that remembers this silo would start the grain here again.
            MigrateOnIdle();
        }

        return context.Invoke();
    }
}
