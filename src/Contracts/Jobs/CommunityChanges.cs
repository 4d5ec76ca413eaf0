namespace Coterie;

public sealed partial record JobDetails
{
    /// <summary>For a job that started from an earlier one, what became of the communities.</summary>
    [Id(1)]
    public CommunityChanges? Changes { get; init; }
}

/// <summary>
/// How a result differs from the one that it started from. Each list has the ids of the largest communities first, and
/// at most 10,000.
/// </summary>
/// <param name="ChangedVertices">How many vertices are new, or have other edges than they had.</param>
/// <param name="Born">New communities that come from no single earlier one.</param>
/// <param name="Ended">Earlier communities whose members are gone or scattered.</param>
/// <param name="Omitted">How many entries the four lists lack.</param>
[GenerateSerializer, Immutable, Alias("coterie.community-changes")]
public sealed record CommunityChanges(
    [property: Id(0)] int ChangedVertices,
    [property: Id(1)] IReadOnlyList<int> Born,
    [property: Id(2)] IReadOnlyList<int> Ended,
    [property: Id(3)] IReadOnlyList<MergedCommunity> Merged,
    [property: Id(4)] IReadOnlyList<SplitCommunity> Split,
    [property: Id(5)] int Omitted);

/// <summary>An earlier community that is now part of another.</summary>
[GenerateSerializer, Immutable, Alias("coterie.merged-community")]
public sealed record MergedCommunity([property: Id(0)] int Id, [property: Id(1)] int Into);

/// <summary>A new community that was part of an earlier one.</summary>
[GenerateSerializer, Immutable, Alias("coterie.split-community")]
public sealed record SplitCommunity([property: Id(0)] int Id, [property: Id(1)] int From);
