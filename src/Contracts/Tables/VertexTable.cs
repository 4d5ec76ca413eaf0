using System.Text.Json.Serialization;

namespace Coterie;

/// <summary>A page of a sorted table of vertices.</summary>
/// <param name="Total">How many rows all pages have.</param>
[GenerateSerializer, Immutable, Alias("coterie.vertex-table")]
public sealed record VertexTable([property: Id(0)] int Total, [property: Id(1)] VertexRow[] Rows)
{
    /// <summary>The commonest values of the attribute <see cref="VertexChoice.Tally"/>, the commonest first.</summary>
    [Id(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ValueCount[]? Tally { get; init; }
}

[GenerateSerializer, Immutable, Alias("coterie.value-count")]
public sealed record ValueCount([property: Id(0)] string Value, [property: Id(1)] int Vertices);

/// <summary>In the table of a job, edges count only if the job has worked on both their ends.</summary>
/// <param name="Weight">That of all its edges.</param>
/// <param name="Attributes">For each that it has, a string, a double or an array of terms.</param>
[GenerateSerializer, Immutable, Alias("coterie.vertex-row")]
public sealed record VertexRow(
    [property: Id(0)] string Name,
    [property: Id(1)] int Degree,
    [property: Id(2)] double Weight,
    [property: Id(3)] IReadOnlyDictionary<string, object> Attributes)
{
    /// <summary>Their ids, in the table of a job.</summary>
    [Id(4), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int[]? Communities { get; init; }

    /// <summary>In the table of one community.</summary>
    [Id(5), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public MemberRank? Standing { get; init; }

    /// <summary>The heaviest first. This and the next two need <see cref="VertexChoice.Details"/>, and those also a job.</summary>
    [Id(6), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public VertexLink[]? Links { get; init; }

    /// <summary>The communities of the level to which its edges weigh most, the heaviest first, and its own in any case.</summary>
    [Id(7), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CommunityTie[]? Ties { get; init; }

    /// <summary>Its communities, the coarsest first. Of a dendrogram's levels, some at which its community grows.</summary>
    [Id(8), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Community[]? Levels { get; init; }
}

/// <summary>A member's place in its community, with the figures of <see cref="MemberEvidence"/>.</summary>
[GenerateSerializer, Immutable, Alias("coterie.member-rank")]
public sealed record MemberRank(
    [property: Id(0)] int Rank,
    [property: Id(1)] double Score,
    [property: Id(2)] double WeightInside,
    [property: Id(3)] double WeightOutside)
{
    /// <summary>In a consensus, how surely the runs put it with the other members.</summary>
    [Id(4), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Confidence { get; init; }
}

[GenerateSerializer, Immutable, Alias("coterie.vertex-link")]
public sealed record VertexLink([property: Id(0)] string Vertex, [property: Id(1)] double Weight);

/// <summary>The edges from one vertex to the members of a community.</summary>
[GenerateSerializer, Immutable, Alias("coterie.community-tie")]
public sealed record CommunityTie([property: Id(0)] Community Community, [property: Id(1)] int Edges, [property: Id(2)] double Weight);
