using System.Text.Json.Serialization;

namespace Coterie;

[GenerateSerializer, Immutable, Alias("coterie.degree-count")]
public sealed record DegreeCount([property: Id(0)] int Degree, [property: Id(1)] int Vertices);

/// <param name="Size">How many vertices were asked for.</param>
/// <param name="Members">How many of those are here. They are the first vertices, and the rest are the fringe.</param>
/// <param name="MoreFringe">Whether these members have neighbours outside the set that are not here.</param>
[GenerateSerializer, Immutable, Alias("coterie.subgraph")]
public sealed record Subgraph(
    [property: Id(0)] int Size,
    [property: Id(1)] int Members,
    [property: Id(2)] bool MoreFringe,
    [property: Id(3)] int EdgesLeftOut,
    [property: Id(4)] SubgraphVertex[] Vertices,
    [property: Id(5)] SubgraphEdge[] Edges);

/// <param name="Degree">In the whole graph.</param>
/// <param name="Communities">Their ids, in a subgraph of a job.</param>
[GenerateSerializer, Immutable, Alias("coterie.subgraph-vertex")]
public sealed record SubgraphVertex([property: Id(0)] string Name, [property: Id(1)] int Degree, [property: Id(2)] int[] Communities)
{
    /// <summary>In a subgraph of a consensus, how surely the runs put it with the rest of its community.</summary>
    [Id(3), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Confidence { get; init; }
}

/// <param name="Source">A place in the list of vertices, as the target is.</param>
[GenerateSerializer, Immutable, Alias("coterie.subgraph-edge")]
public sealed record SubgraphEdge([property: Id(0)] int Source, [property: Id(1)] int Target, [property: Id(2)] double Weight);
