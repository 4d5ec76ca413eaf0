namespace Coterie.Grains.Interfaces;

/// <summary>Cuts pieces that are small enough to draw out of any leased graph, and out of the results of its jobs. The key is 0.</summary>
[Alias("coterie.picture")]
public interface IPictureGrain : IGrainWithIntegerKey
{
    [Alias("count-degrees"), Needs(Access.Read)]
    Task<DegreeCount[]> CountDegreesAsync(GraphLease lease);

    /// <param name="vertices">Null for the whole graph.</param>
    /// <param name="seeds">More of the vertices, which come first if not all fit.</param>
    [Alias("cut"), Needs(Access.Read)]
    Task<Subgraph> CutAsync(GraphLease lease, string[]? vertices, string[] seeds, int limit, int fringe);

    /// <param name="community">An id. Null for the whole graph.</param>
    /// <param name="around">A vertex that comes first, if it is a member and not all fit.</param>
    [Alias("cut-result"), Needs(Access.Read)]
    Task<Subgraph> CutResultAsync(GraphLease lease, string job, int level, int? community, string? around, int limit, int fringe);

    [Alias("survey"), Needs(Access.Read)]
    Task<Survey> SurveyAsync(GraphLease lease, string job, int level, int limit);
}
