using Coterie.Engine.Hosting;
using Coterie.Engine.Services;
using Coterie.Engine.Versions;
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
internal sealed class CatalogGrain(IGrainContext context, EngineServices engine)
    : GraphCatalog(engine.Context), IGrainBase, ICatalogGrain, ICatalogWriterGrain
{
    public IGrainContext GrainContext => context;
}

/// <summary>Calls the catalogue grain for the engine.</summary>
internal sealed class CatalogPeer(IGrainFactory grains) : IGraphCatalog
{
    public Task AddAsync(string name) => grains.GetGrain<ICatalogWriterGrain>(0).AddAsync(name);

    public Task RemoveAsync(string name) => grains.GetGrain<ICatalogWriterGrain>(0).RemoveAsync(name);
}
