using System.Text.Json.Serialization;

namespace Coterie;

/// <summary>The right to read a version for the length of <paramref name="Term"/>, even if it is deleted or dropped meanwhile.</summary>
[GenerateSerializer, Immutable, Alias("coterie.graph-lease")]
public sealed record GraphLease(
    [property: Id(0)] string Graph,
    [property: Id(1)] Guid GraphId,
    [property: Id(2)] int Version,
    [property: Id(3)] GraphContent Content,
    [property: Id(4)] TimeSpan Term)
{
    /// <summary>
    /// The version's <see cref="GraphInfo.Created"/>, which tells it from another of the same number. Release 0.1 does
    /// not say.
    /// </summary>
    [Id(5), JsonIgnore]
    public DateTimeOffset? Created { get; init; }
}

/// <summary>Names the stored data of a version. Callers only pass it on.</summary>
/// <param name="Base">A whole graph.</param>
/// <param name="Import">The base that numbered the vertices.</param>
/// <param name="Layers">The changes since the base, the oldest first.</param>
[GenerateSerializer, Immutable, Alias("coterie.graph-content")]
public sealed record GraphContent(
    [property: Id(0)] Guid Base, [property: Id(1)] Guid Import, [property: Id(2)] ContentLayer[] Layers, [property: Id(3)] Guid? Attributes)
{
    /// <summary>
    /// Versions of one branch were each made from the one before, so their numbers mean the same. A store that goes
    /// back starts a new branch. Null where that is not known, as in a stored job.
    /// </summary>
    [Id(4), JsonIgnore]
    public Guid? Branch { get; init; }

    /// <summary>Null for a version without a community index, and in a stored job.</summary>
    [Id(5), JsonIgnore]
    public ContentIndex? Index { get; init; }
}

/// <summary>Names the community index that a version uses. It need not have been built yet.</summary>
/// <param name="IsEdited">Whether the version differs from the one that the index is built from.</param>
[GenerateSerializer, Immutable, Alias("coterie.content-index")]
public sealed record ContentIndex([property: Id(0)] Guid Id, [property: Id(1)] bool IsEdited);

/// <param name="Version">The last whose changes it holds.</param>
[GenerateSerializer, Immutable, Alias("coterie.content-layer")]
public readonly record struct ContentLayer([property: Id(0)] Guid Write, [property: Id(1)] int Blocks, [property: Id(2)] int Version);
