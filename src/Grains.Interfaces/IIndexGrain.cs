namespace Coterie.Grains.Interfaces;

/// <summary>The community index of the graph whose name is the key.</summary>
[Alias("coterie.index")]
public interface IIndexGrain : IGrainWithStringKey
{
    /// <summary>Makes a new version that is the latest with an index of its own.</summary>
    [Alias("index"), Needs(Access.Write)]
    Task<GraphInfo> IndexAsync(string? idempotencyKey, Precondition? precondition);

    /// <param name="graphId">The <see cref="GraphInfo.Id"/> that the graph must still have.</param>
    [Alias("get-index-status"), Needs(Access.Read)]
    Task<IndexStatus> GetIndexStatusAsync(Guid graphId, int version);
}
