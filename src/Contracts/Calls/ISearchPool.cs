namespace Coterie.Contracts.Calls;

/// <summary>The places where the requests of a batch are answered: the silos of a cluster, or one engine.</summary>
public interface ISearchPool
{
    int Count { get; }

    /// <summary>Answers the first queries, at least one.</summary>
    Task<SearchReply> SearchAsync(SearchRequest request, CancellationToken cancellation);

    /// <summary>For each seed, the place that owns its community shard. It is empty where any will do.</summary>
    Task<string[]> FindOwnersAsync(GraphLease lease, string[] seeds, CancellationToken cancellation) =>
        Task.FromResult(Array.ConvertAll(seeds, _ => ""));

    /// <summary>The same pool, which asks this place first for as long as it answers.</summary>
    ISearchPool Prefer(string owner) => this;

    /// <summary>Why these seeds would be refused, or null. It is worth asking only about very many.</summary>
    Task<SearchError?> CheckSeedsAsync(int seeds, long characters);
}
