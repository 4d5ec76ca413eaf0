namespace Coterie.Grains.Interfaces;

/// <summary>Reads the vertices and edges of any leased graph, a page at a time. The key is 0.</summary>
[Alias("coterie.content")]
public interface IContentGrain : IGrainWithIntegerKey
{
    /// <summary>The names with this prefix, in name order.</summary>
    /// <param name="start">0, or the <see cref="Page{T}.Next"/> of the page before.</param>
    [Alias("read-vertices"), Needs(Access.Read)]
    Task<Page<string>> ReadVerticesAsync(GraphLease lease, string prefix, long start);

    /// <summary>Refuses a search with so many seeds, before they are sent. A silo reads a whole message before it can look at it.</summary>
    [Alias("check-seeds"), Needs(Access.Read)]
    Task CheckSeedsAsync(int seeds, long characters);

    /// <summary>Each edge once.</summary>
    /// <param name="start">0, or the <see cref="Page{T}.Next"/> of the page before.</param>
    [Alias("read-edges"), Needs(Access.Read, Audited = true)]
    Task<Page<Edge>> ReadEdgesAsync(GraphLease lease, long start);

    /// <summary>Every vertex, in name order.</summary>
    /// <param name="start">0, or the <see cref="Page{T}.Next"/> of the page before.</param>
    [Alias("read-attributes"), Needs(Access.Read, Audited = true)]
    Task<Page<VertexAttributes>> ReadAttributesAsync(GraphLease lease, long start);
}
