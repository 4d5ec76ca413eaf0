using System.Text.Json.Serialization;
using Coterie.Contracts.Options;

namespace Coterie;

public enum SearchStatus
{
    Complete,

    /// <summary>The size limit or the effort stopped the search. The members are the best so far.</summary>
    LimitReached,

    /// <summary>The method found no set that fits its definition. There are no members.</summary>
    NotFound,
}

/// <summary>The community of some seeds.</summary>
/// <param name="Members">In name order: integers by value, then text.</param>
/// <param name="Density">Inner edges over pairs of members. Null for fewer than two members.</param>
/// <param name="Conductance">The weight of the cut over the smaller side's volume. Null when a side has no edges.</param>
[GenerateSerializer, Immutable, Alias("coterie.search-result")]
public sealed record SearchResult(
    [property: Id(0)] IReadOnlyList<string> Seeds,
    [property: Id(1)] string Method,
    [property: Id(2)] int Version,
    [property: Id(3)] SearchStatus Status,
    [property: Id(4)] int Size,
    [property: Id(5)] IReadOnlyList<string> Members,
    [property: Id(6)] bool ContainsSeeds,
    [property: Id(7)] long InternalEdges,
    [property: Id(8)] long BoundaryEdges,
    [property: Id(9)] double? Density,
    [property: Id(10)] double? Conductance,
    [property: Id(11)] SearchDetails Details)
{
    /// <summary>How many vertices the search has left out of the graph. Null without exclusions.</summary>
    [Id(12), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Excluded { get; init; }

    /// <summary>As <see cref="Community.Name"/>. This and the next four need <see cref="SearchMethod.Describe"/>, and members.</summary>
    [Id(13), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>The most central first.</summary>
    [Id(14), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Central { get; init; }

    /// <summary>For each central member, the weight of its edges to other members.</summary>
    [Id(15), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Centralities { get; init; }

    /// <inheritdoc cref="Community.Keys"/>
    [Id(16), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, object>? Keys { get; init; }

    /// <inheritdoc cref="Community.Shares"/>
    [Id(17), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, object>? Shares { get; init; }

    /// <summary>Every member, best first. Null without <see cref="SearchMethod.Explain"/>.</summary>
    [Id(18), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<MemberEvidence>? Evidence { get; init; }

    /// <summary>The side of a two-mode graph that the size, the members and the evidence are limited to. Null for both.</summary>
    [Id(19), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Side { get; init; }

    /// <summary>What only an option adds appears only when it is there.</summary>
    public override string ToString() =>
        RecordText.Of(this, property => !property.IsDefined(typeof(JsonIgnoreAttribute), false) || property.GetValue(this) is not null);
}

/// <summary>How much a member matters to a search's answer, and how it is tied to the seeds.</summary>
/// <param name="Rank">From 1, by falling score and then in name order.</param>
/// <param name="Score">From 0 to 1: the geometric mean of the share of its weight that stays inside,
/// and of its weight inside over the most that any member has.</param>
/// <param name="WeightInside">The weight of its edges to other members, or their number in a graph without weights.</param>
/// <param name="WeightOutside">The same for its other edges.</param>
/// <param name="Path">From a seed through members to this one: the chain whose lightest edge is heaviest, and of those a shortest.
/// Empty if there is none.</param>
[GenerateSerializer, Immutable, Alias("coterie.member-evidence")]
public sealed record MemberEvidence(
    [property: Id(0)] string Vertex,
    [property: Id(1)] int Rank,
    [property: Id(2)] double Score,
    [property: Id(3)] double WeightInside,
    [property: Id(4)] double WeightOutside,
    [property: Id(5)] IReadOnlyList<string> Path);

/// <param name="Code">One of <see cref="ErrorCodes"/>.</param>
[GenerateSerializer, Immutable, Alias("coterie.search-error")]
public sealed record SearchError([property: Id(0)] string Code, [property: Id(1)] string Message);

/// <summary>One search of a batch. It has either a result or an error.</summary>
[GenerateSerializer, Immutable, Alias("coterie.search-outcome")]
public sealed record SearchOutcome(
    [property: Id(0)] IReadOnlyList<string> Seeds,
    [property: Id(1)] SearchResult? Result,
    [property: Id(2)] SearchError? Error);
