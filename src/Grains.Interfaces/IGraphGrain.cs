using Coterie.Grains.Interfaces;

namespace Coterie;

/// <summary>The versions of the graph whose name is the key.</summary>
[Alias("coterie.graph")]
public interface IGraphGrain : IGrainWithStringKey
{
    /// <param name="version">Null for the latest.</param>
    [Alias("get"), Needs(Access.Read)]
    Task<GraphInfo> GetAsync(int? version);

    /// <summary>Oldest first. Empty if there is no such graph.</summary>
    [Alias("list-versions"), Needs(Access.Read)]
    Task<GraphInfo[]> ListVersionsAsync();

    /// <param name="graphId">The <see cref="GraphInfo.Id"/> that the graph must still have.</param>
    [Alias("lease"), Needs(Access.Read)]
    Task<GraphLease> LeaseAsync(Guid graphId, int version);

    /// <summary>Starts the lease's term again.</summary>
    [Alias("renew"), Needs(Access.Read)]
    Task RenewAsync(GraphLease lease);

    /// <summary>Makes a new version from the latest.</summary>
    [Alias("edit"), Needs(Access.Write)]
    Task<GraphInfo> EditAsync(GraphEdit edit, string? idempotencyKey, Precondition? precondition);

    /// <summary>Deletes all versions. Their data goes when the last lease has run out.</summary>
    [Alias("delete"), Needs(Access.Write)]
    Task DeleteAsync(string? idempotencyKey, Precondition? precondition);
}
