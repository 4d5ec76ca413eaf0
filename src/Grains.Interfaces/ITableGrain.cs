namespace Coterie.Grains.Interfaces;

/// <summary>Gives pages of sorted tables of any leased graph, and of the results of its jobs. The key is 0.</summary>
[Alias("coterie.table")]
public interface ITableGrain : IGrainWithIntegerKey
{
    [Alias("list-vertices"), Needs(Access.Read)]
    Task<VertexTable> ListVerticesAsync(GraphLease lease, VertexTableOptions options);

    [Alias("list-result-vertices"), Needs(Access.Read)]
    Task<VertexTable> ListResultVerticesAsync(GraphLease lease, string job, JobVertexTableOptions options);

    [Alias("list-communities"), Needs(Access.Read)]
    Task<CommunityListing> ListCommunitiesAsync(string job, CommunityTableOptions options);
}
