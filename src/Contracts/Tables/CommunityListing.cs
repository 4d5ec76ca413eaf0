using System.Text.Json.Serialization;

namespace Coterie;

/// <summary>A page of a sorted table of one level's communities. Each has only its first few members and central members.</summary>
/// <param name="Total">How many rows all pages have.</param>
/// <param name="StandardModularity">That of the whole level, at resolution 1.</param>
[GenerateSerializer, Immutable, Alias("coterie.community-listing")]
public sealed record CommunityListing(
    [property: Id(0)] int Level,
    [property: Id(1)] int Total,
    [property: Id(2)] double? StandardModularity,
    [property: Id(3)] Community[] Rows)
{
    /// <summary>The <see cref="CommunityTableOptions.Community"/> whose parts these are.</summary>
    [Id(4), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Community? Whole { get; init; }

    /// <summary>The smallest community that holds more than <see cref="Whole"/>, if there is one.</summary>
    [Id(5), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Community? Above { get; init; }
}
