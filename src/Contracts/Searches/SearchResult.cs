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

    /// <summary>What only an option adds appears only when it is there.</summary>
    public override string ToString() =>
        RecordText.Of(this, property => !property.IsDefined(typeof(JsonIgnoreAttribute), false) || property.GetValue(this) is not null);
}

/// <param name="Code">One of <see cref="ErrorCodes"/>.</param>
[GenerateSerializer, Immutable, Alias("coterie.search-error")]
public sealed record SearchError([property: Id(0)] string Code, [property: Id(1)] string Message);

/// <summary>One search of a batch. It has either a result or an error.</summary>
[GenerateSerializer, Immutable, Alias("coterie.search-outcome")]
public sealed record SearchOutcome(
    [property: Id(0)] IReadOnlyList<string> Seeds,
    [property: Id(1)] SearchResult? Result,
    [property: Id(2)] SearchError? Error);
