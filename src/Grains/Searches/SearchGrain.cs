using Coterie.Grains.Graphs;
using Orleans.Concurrency;

namespace Coterie.Grains.Searches;

[GrainType("search"), Reentrant, AddressedPlacement]
internal sealed class SearchGrain(SearchEngine engine, BlockCache cache, ISiloStatusOracle silos) : Grain, ISearchGrain
{
    // Off the grain's scheduler, which runs one thing at a time.
    public Task<SearchReply> SearchAsync(SearchRequest request, CancellationToken cancellation) =>
        Task.Run(() => engine.SearchAsync(request, cancellation), cancellation);

    public Task<string[]> ListSilosAsync() =>
        Task.FromResult<string[]>([.. silos.GetActiveSilos().Select(silo => silo.ToParsableString()).Order(StringComparer.Ordinal)]);

    public Task<SiloInfo> GetStatusAsync() =>
        Task.FromResult(new SiloInfo(silos.SiloAddress.ToParsableString(), engine.Searches, cache.Bytes, engine.Queued, GC.GetTotalAllocatedBytes()));
}
