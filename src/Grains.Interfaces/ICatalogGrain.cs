namespace Coterie.Grains.Interfaces;

/// <summary>The list of graphs. There is one, with the key 0.</summary>
[Alias("coterie.catalog")]
public interface ICatalogGrain : IGrainWithIntegerKey
{
    /// <summary>The latest version of each graph, by name.</summary>
    [Alias("list"), Needs(Access.Read)]
    Task<GraphInfo[]> ListAsync();
}
