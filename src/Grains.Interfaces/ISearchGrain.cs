using Coterie.Grains.Interfaces;

namespace Coterie;

/// <summary>Runs searches on the silo whose address is the key. Any other key, such as "any", reaches some silo.</summary>
[Alias("coterie.search")]
public interface ISearchGrain : IGrainWithStringKey
{
    /// <summary>Answers the first queries, at least one, and stops when its time slice is over. Ask again for the rest.</summary>
    [Alias("search"), Needs(Access.Read), ResponseTimeout("02:00:00")]
    Task<SearchReply> SearchAsync(SearchRequest request, CancellationToken cancellation = default);

    /// <summary>For each seed, the address of the silo that owns its community shard. It is empty where any silo will do.</summary>
    [Alias("find-owners"), Needs(Access.Read)]
    Task<string[]> FindOwnersAsync(GraphLease lease, string[] seeds);

    /// <summary>Whether the request waits or runs here. A caller whose gateway died learns from this that no reply will come.</summary>
    [Alias("holds"), Needs(Access.Read)]
    Task<bool> HoldsAsync(Guid request);

    /// <summary>The addresses of the live silos, each the key of a search grain.</summary>
    [Alias("list-silos"), Needs(Access.Read)]
    Task<string[]> ListSilosAsync();

    [Alias("get-status"), Needs(Access.Read)]
    Task<SiloInfo> GetStatusAsync();
}
