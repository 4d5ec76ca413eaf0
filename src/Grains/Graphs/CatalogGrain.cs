using Coterie.Engine.Hosting;
using Coterie.Engine.Services;
using Coterie.Engine.Versions;
using Coterie.Grains.Callers;
using Coterie.Grains.Interfaces;
using Orleans.Concurrency;

namespace Coterie.Grains.Graphs;

/// <inheritdoc cref="IGraphCatalog"/>
[Alias("coterie.catalog-writer")]
internal interface ICatalogWriterGrain : IGrainWithIntegerKey
{
    [Alias("add")]
    Task AddAsync(string name);

    [Alias("remove")]
    Task RemoveAsync(string name);

    [Alias("tidy-all")]
    Task TidyAllAsync();
}

[GrainType("catalog"), Reentrant]
internal sealed class CatalogGrain(IGrainContext context, IGrainFactory grains, EngineServices engine)
    : GraphCatalog(engine.Context), IGrainBase, ICatalogGrain, ICatalogWriterGrain
{
    public IGrainContext GrainContext => context;

    async Task<GraphInfo[]> ICatalogGrain.ListAsync() =>
        CallerContext.Current.SeesAllGraphs ? await ListAsync() : (await grains.GetGrain<ILedgerGrain>(0).FindGraphsAsync(new())).Items;
}

/// <summary>Calls the catalogue grain for the engine.</summary>
internal sealed class CatalogPeer(IGrainFactory grains) : IGraphCatalog
{
    public Task AddAsync(string name) => grains.GetGrain<ICatalogWriterGrain>(0).AddAsync(name);

    public Task RemoveAsync(string name) => grains.GetGrain<ICatalogWriterGrain>(0).RemoveAsync(name);
}
