using System.Text.Json.Serialization;

namespace Coterie;

/// <summary>How two results agree. Every figure and size counts only the vertices that both have.</summary>
/// <param name="Vertices">How many those are.</param>
/// <param name="Nmi">Normalised mutual information. Null, as the next two are, if either result has overlapping communities.</param>
/// <param name="Ami">Mutual information, adjusted for chance.</param>
/// <param name="Ari">The adjusted Rand index.</param>
/// <param name="F1">The mean F1 of each community's best match, in both directions.</param>
/// <param name="Pairs">What became of each community, the largest first.</param>
/// <param name="Omitted">How many pairs are beyond <see cref="CompareOptions.Limit"/>.</param>
[GenerateSerializer, Immutable, Alias("coterie.result-comparison")]
public sealed record ResultComparison(
    [property: Id(0)] int Vertices,
    [property: Id(1)] double? Nmi,
    [property: Id(2)] double? Ami,
    [property: Id(3)] double? Ari,
    [property: Id(4)] double OverlappingNmi,
    [property: Id(5)] double F1,
    [property: Id(6)] ComparedResult First,
    [property: Id(7)] ComparedResult Second,
    [property: Id(8)] RelationCounts Counts,
    [property: Id(9)] IReadOnlyList<ComparedPair> Pairs,
    [property: Id(10)] int Omitted);

/// <summary>One of the two results.</summary>
/// <param name="Level">Null for a file that does not say.</param>
/// <param name="LeftOut">How many of its vertices the other result does not have.</param>
[GenerateSerializer, Immutable, Alias("coterie.compared-result")]
public sealed record ComparedResult(
    [property: Id(0)] int? Level, [property: Id(1)] int Communities, [property: Id(2)] int Unassigned, [property: Id(3)] int LeftOut);

/// <summary>What became of a community. One community lies in another if more than half of its members are there.</summary>
public enum CommunityRelation
{
    /// <summary>The two have the same members.</summary>
    Identical,

    /// <summary>Each lies in the other, and no third community lies in either.</summary>
    Matched,

    /// <summary>The second is one of several that lie in the first, and that have most of its members between them.</summary>
    Split,

    /// <summary>The first is one of several that lie in the second, and that have most of its members between them.</summary>
    Merged,

    /// <summary>The first is in none of the relations above.</summary>
    Ended,

    /// <summary>The second is in none of the relations above.</summary>
    Born,
}

/// <summary>How often each <see cref="CommunityRelation"/> occurs. A split or a merger counts once, however many parts it has.</summary>
[GenerateSerializer, Immutable, Alias("coterie.relation-counts")]
public sealed record RelationCounts(
    [property: Id(0)] int Identical,
    [property: Id(1)] int Matched,
    [property: Id(2)] int Split,
    [property: Id(3)] int Merged,
    [property: Id(4)] int Ended,
    [property: Id(5)] int Born);

/// <summary>A community of the first result and one of the second. A split or a merger has a pair for each of its parts.</summary>
/// <param name="First">Null if the second is born.</param>
/// <param name="Second">Null if the first has ended.</param>
/// <param name="Shared">How many members both have.</param>
[GenerateSerializer, Immutable, Alias("coterie.compared-pair")]
public sealed record ComparedPair(
    [property: Id(0)] CommunityRelation Relation,
    [property: Id(1)] ComparedCommunity? First,
    [property: Id(2)] ComparedCommunity? Second,
    [property: Id(3)] int Shared);

[GenerateSerializer, Immutable, Alias("coterie.compared-community")]
public sealed record ComparedCommunity([property: Id(0)] int Id, [property: Id(1)] int Size)
{
    /// <summary>What a file calls the community, where that is no id. The id is then its place in the file.</summary>
    [Id(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Label { get; init; }
}
