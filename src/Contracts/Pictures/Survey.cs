using System.Text.Json.Serialization;

namespace Coterie;

/// <param name="Hubs">For each of the largest communities, its member of highest degree.</param>
/// <param name="Estimated">Whether hubs and links come from a sample of the members.</param>
/// <param name="Unassigned">How many vertices are in no community.</param>
/// <param name="Shared">How many are in several.</param>
[GenerateSerializer, Immutable, Alias("coterie.survey")]
public sealed record Survey(
    [property: Id(0)] string[] Hubs,
    [property: Id(1)] CommunityLink[] Links,
    [property: Id(2)] bool Estimated,
    [property: Id(3)] int Unassigned,
    [property: Id(4)] int Shared,
    [property: Id(5)] Tree? Tree)
{
    /// <summary>How many vertices the job has worked on, for <see cref="CommunityMap.Vertices"/>. Release 0.1 does not say.</summary>
    [Id(6), JsonIgnore]
    public int? Vertices { get; init; }
}

/// <param name="Source">A place in the list of communities, as the target is.</param>
/// <param name="Shared">The vertices that are in both.</param>
[GenerateSerializer, Immutable, Alias("coterie.community-link")]
public sealed record CommunityLink(
    [property: Id(0)] int Source, [property: Id(1)] int Target, [property: Id(2)] long Edges, [property: Id(3)] long Shared);

/// <summary>The last joins of a dendrogram.</summary>
/// <param name="FirstLevel">The level of the leaves.</param>
[GenerateSerializer, Immutable, Alias("coterie.tree")]
public sealed record Tree([property: Id(0)] int FirstLevel, [property: Id(1)] TreeLeaf[] Leaves, [property: Id(2)] DendrogramJoin[] Joins);

/// <param name="Name">That of its first vertex.</param>
/// <param name="Community">Null at a level below that of the leaves.</param>
[GenerateSerializer, Immutable, Alias("coterie.tree-leaf")]
public sealed record TreeLeaf([property: Id(0)] string Name, [property: Id(1)] int Size, [property: Id(2)] int? Community);
