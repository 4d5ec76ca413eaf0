using System.Text.Json.Serialization;
using Coterie.Contracts.Storage;

namespace Coterie.Contracts.Workers;

/// <param name="Kernels">The version of those that wrote it, unless they are of 0.1.109.</param>
[GenerateSerializer, Immutable, Alias("coterie.checkpoint")]
public sealed record Checkpoint(
    [property: Id(0)] StoredBundle State,
    [property: Id(1)] JobProgress Progress,
    [property: Id(2)] int? Kernels)
{
    /// <summary>The version of the kernels of 0.1.109, which do not state one.</summary>
    public const int FirstKernels = 1;

    [JsonIgnore]
    public int Version => Kernels ?? FirstKernels;
}

/// <summary>A result has its own copy of the names, so it outlives its graph.</summary>
/// <param name="Resolution">That at which modularity is reported.</param>
[GenerateSerializer, Immutable, Alias("coterie.stored-result")]
public sealed record StoredResult(
    [property: Id(0)] StoredBundle Grouping,
    [property: Id(1)] StoredNames Names,
    [property: Id(2)] double Resolution,
    [property: Id(3)] JobDetails Details)
{
    /// <summary>The vertices that the job was limited to. Null for the whole graph.</summary>
    [Id(10)]
    public StoredBundle? Scope { get; init; }

    /// <summary>The names of the sides, if the graph is two-mode.</summary>
    [Id(11)]
    public string[]? Sides { get; init; }
}

/// <summary>What a job offers to one that starts from it.</summary>
/// <param name="Level">That which the job was asked to show.</param>
[GenerateSerializer, Immutable, Alias("coterie.earlier-job")]
public sealed record EarlierJob(
    [property: Id(0)] string Graph,
    [property: Id(1)] VertexSetId Vertices,
    [property: Id(2)] StoredResult Result,
    [property: Id(3)] int? Level)
{
    /// <summary>Its <see cref="JobMethod.Within"/>.</summary>
    [Id(4)]
    public string? Within { get; init; }

    /// <summary>A hash of its exclusions, if it has any.</summary>
    [Id(5)]
    public string? Exclusion { get; init; }
}

/// <summary>
/// Versions with the same id have the same vertices, because after an import each added vertex takes a number that is never used again.
/// </summary>
[GenerateSerializer, Immutable, Alias("coterie.vertex-set-id")]
public sealed record VertexSetId([property: Id(0)] Guid Import, [property: Id(1)] int Numbers, [property: Id(2)] int Count);
