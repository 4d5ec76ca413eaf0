using Coterie.Contracts.Storage;
using Coterie.Engine.Services;
using Coterie.Engine.Sharding;
using Coterie.Grains.Placement;
using Orleans.Concurrency;

namespace Coterie.Grains.Shards;

/// <summary>Holds the community shards of the silo whose address is the key. See <see cref="IShardHolder"/>.</summary>
[Alias("coterie.shard-holder")]
internal interface IShardHolderGrain : IGrainWithStringKey
{
    [Alias("read-rows")]
    Task<Block> ReadRowsAsync(Guid write, [Immutable] int[] places);
}

[GrainType("shard-holder"), Reentrant]
internal sealed class ShardHolderGrain(EngineServices engine, ISiloStatusOracle silos) : AddressedGrain(silos), IShardHolderGrain
{
    public Task<Block> ReadRowsAsync(Guid write, int[] places) => engine.Context.Shards.ReadRowsAsync(write, places);
}

/// <summary>Calls a shard holder's grain for the engine.</summary>
internal sealed class ShardHolderPeer(IShardHolderGrain holder) : IShardHolder
{
    public Task<Block> ReadRowsAsync(Guid write, int[] places) => holder.ReadRowsAsync(write, places);
}
