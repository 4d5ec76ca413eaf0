using Coterie.Engine.Hosting;
using Coterie.Engine.Sharding;
using Coterie.Grains.Accounting;
using Coterie.Grains.Graphs;
using Coterie.Grains.Jobs;
using Coterie.Grains.Shards;

namespace Coterie.Grains;

/// <summary>In a cluster, each stateful part of the engine is a grain.</summary>
internal sealed class GrainPeers(IGrainFactory grains) : IPeers
{
    public IGraphCatalog Catalog { get; } = new CatalogPeer(grains);

    public IJobScheduler Queue { get; } = new JobQueuePeer(grains);

    public ILedger Ledger { get; } = new LedgerPeer(grains);

    public IGraphOwner Graph(string name) => new GraphPeer(grains, name);

    public IJobOwner Job(string id) => new JobPeer(grains, id);

    public IWorker Worker(string address) => new WorkerPeer(grains.GetGrain<IWorkerGrain>(address));

    public IShardHolder ShardHolder(string address) => new ShardHolderPeer(grains.GetGrain<IShardHolderGrain>(address));

    public Task<bool> IsImportingAsync(Guid import) => grains.GetGrain<IImportWorkGrain>(import).IsWorkingAsync();
}
