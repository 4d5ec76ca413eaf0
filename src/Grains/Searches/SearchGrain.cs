using Coterie.Contracts.Options;
using Coterie.Engine.Hosting;
using Coterie.Engine.Services;
using Coterie.Grains.Callers;
using Coterie.Grains.Placement;
using Orleans.Concurrency;

namespace Coterie.Grains.Searches;

[GrainType("search"), Reentrant]
internal sealed class SearchGrain(EngineServices engine, EngineVersion version, ISiloStatusOracle silos)
    : AddressedGrain(silos), ISearchGrain
{
    private readonly HashSet<Guid> _held = [];

    public async Task<SearchReply> SearchAsync(SearchRequest request, CancellationToken cancellation)
    {
        string? key = CallerContext.Take().Name;
        _held.Add(request.Id);
        try
        {
            // Off the grain's scheduler, which runs one thing at a time.
            SearchReply reply = await Task.Run(() => engine.Searches.SearchAsync(request, key, cancellation), cancellation);
            IEnumerable<OptionInfo> known =
                OptionSet.ChangedAndNewer(request.Method).Where(option => option.Declared.Kernels <= version.Kernels);
            return reply with { NewerOptions = [.. known.Select(option => option.Flag)] };
        }
        finally
        {
            _held.Remove(request.Id);
        }
    }

    public Task<string[]> FindOwnersAsync(GraphLease lease, string[] seeds)
    {
        CallerContext.Take();
        return Task.Run(() => engine.Searches.FindOwnersAsync(lease, seeds));
    }

    public Task<bool> HoldsAsync(Guid request) => Task.FromResult(_held.Contains(request));

    public Task<string[]> ListSilosAsync() => Task.FromResult(Silos.LiveAddresses());

    public Task<SiloInfo> GetStatusAsync()
    {
        KeyInfo caller = CallerContext.Take();
        SiloInfo silo = engine.Describe(Silos.SiloAddress.ToParsableString());
        return Task.FromResult(silo with { Holds = silo.Holds.Where(share => caller.Sees(share.Graph)).ToArray() });
    }
}
