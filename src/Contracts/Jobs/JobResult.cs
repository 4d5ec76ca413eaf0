using System.Text.Json.Serialization;
using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>Which part of a job's result to read.</summary>
[GenerateSerializer, Immutable, Alias("coterie.result-options")]
public record ResultOptions
{
    [Id(0), Option("The level to show, from 0 for the finest. By default, the job's own.", AtLeast = 0)]
    public int? Level { get; init; }

    [Id(1), Option("Only the communities of this vertex.")]
    public string? Vertex { get; init; }

    [Id(2), Option("List the members.")]
    public bool Members { get; init; } = true;

    [Id(3), Option("Only the first so many communities.", AtLeast = 0)]
    public int? MaxCommunities { get; init; }

    [Id(4), Option("Only the first so many members of each.", AtLeast = 0)]
    public int? MaxMembers { get; init; }

    [Id(5), Option("Show every level, the coarsest first. On the command line, also --level all.")]
    public bool AllLevels { get; init; }

    [Id(6), Option("Give tables the columns of each community's parent, weights, conductance and shares. JSON always has them.")]
    public bool Figures { get; init; }

    [Id(7), Option(ExportHelp.Verbatim)]
    public bool Verbatim { get; init; }

    [Id(8), Option(SideHelp.Text)]
    public string? Side { get; init; }

    /// <summary>A copy without whatever a derived record adds, since only this type is known on the wire.</summary>
    public ResultOptions WithoutDerived() => new(this);
}

/// <summary>A job's result, but for its lists of communities and vertices.</summary>
/// <param name="Modularity">That of <paramref name="Level"/>, at the resolution asked for. Null where it is undefined.</param>
/// <param name="Seconds">From the job's start to its end, without its wait in the queue.</param>
/// <param name="Level">The place in <paramref name="Levels"/> of the communities shown. With all levels, that of the answer.</param>
/// <param name="Levels">The finest first.</param>
[GenerateSerializer, Immutable, Alias("coterie.job-summary")]
public record JobSummary(
    [property: Id(0)] string Method,
    [property: Id(1)] int Version,
    [property: Id(2)] double? Modularity,
    [property: Id(3)] double Seconds,
    [property: Id(4)] int Level,
    [property: Id(5)] IReadOnlyList<LevelSummary> Levels,
    [property: Id(6)] JobDetails Details)
{
    /// <summary>The modularity of <see cref="Level"/> at resolution 1, by which any two results on a graph can be ranked.</summary>
    [Id(7)]
    public double? StandardModularity { get; init; }

    /// <summary>How many vertices the job has left out of its graph or community. Null without exclusions.</summary>
    [Id(8), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Excluded { get; init; }

    /// <summary>The side of a two-mode graph that members and sizes are limited to. Null for both.</summary>
    [Id(9), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Side { get; init; }
}

[GenerateSerializer, Immutable, Alias("coterie.level-summary")]
public sealed record LevelSummary([property: Id(0)] int Communities, [property: Id(1)] double? Modularity)
{
    /// <summary>The modularity at resolution 1.</summary>
    [Id(2)]
    public double? StandardModularity { get; init; }
}

/// <summary>A job's whole result. Every vertex is in a community or unassigned.</summary>
public sealed record JobResult : JobSummary
{
    public JobResult(JobSummary summary, IReadOnlyList<Community> communities, IReadOnlyList<string> unassigned)
        : base(summary)
    {
        Communities = communities;
        Unassigned = unassigned;
    }

    /// <summary>By falling size, then by first member.</summary>
    public IReadOnlyList<Community> Communities { get; }

    public IReadOnlyList<string> Unassigned { get; }
}

/// <param name="Members">In name order. Null if they were not asked for.</param>
[GenerateSerializer, Immutable, Alias("coterie.community")]
public sealed record Community([property: Id(0)] int Id, [property: Id(1)] int Size, [property: Id(2)] IReadOnlyList<string>? Members)
{
    /// <summary>How strongly each member belongs, where the method says.</summary>
    [Id(3)]
    public IReadOnlyList<double>? Strengths { get; init; }

    /// <summary>The chance that the community links two of its members, where the method says.</summary>
    [Id(4)]
    public double? Probability { get; init; }

    /// <summary>
    /// Its most distinctive keys, or else its central members. This and the next four are null without
    /// <see cref="JobMethod.Describe"/>.
    /// </summary>
    [Id(5)]
    public string? Name { get; init; }

    /// <summary>The most central first.</summary>
    [Id(6)]
    public IReadOnlyList<string>? Central { get; init; }

    /// <summary>The score of each central member.</summary>
    [Id(7)]
    public IReadOnlyList<double>? Centralities { get; init; }

    /// <summary>For each key attribute a string, a double, or an array of terms. The most distinctive come first.</summary>
    [Id(8)]
    public IReadOnlyDictionary<string, object>? Keys { get; init; }

    /// <summary>
    /// For each attribute that a member has, the members' mean as a double, or else the commonest values with their counts
    /// as an <see cref="IReadOnlyDictionary{TKey, TValue}"/> of strings and integers, the commonest first.
    /// </summary>
    [Id(9)]
    public IReadOnlyDictionary<string, object>? Shares { get; init; }

    /// <summary>Its level, where all levels were asked for. Ids differ only within a level.</summary>
    [Id(10)]
    public int? Level { get; init; }

    /// <summary>The id of the community that holds it one level up. Null on the last level, and if it is unassigned there.</summary>
    [Id(11)]
    public int? Parent { get; init; }

    /// <summary>
    /// The weight of the edges between its members. This and the next two are null in a result that 0.1.109 has stored,
    /// once its version of the graph is gone.
    /// </summary>
    [Id(12)]
    public double? InternalWeight { get; init; }

    /// <summary>The weight of the edges that leave it.</summary>
    [Id(13)]
    public double? BoundaryWeight { get; init; }

    /// <summary>The boundary's weight over the volume of the smaller side. Null when that is 0.</summary>
    [Id(14)]
    public double? Conductance { get; init; }

    /// <summary>How closely the runs of a consensus found this very community, from 0 to 1.</summary>
    [Id(15)]
    public double? Stability { get; init; }

    /// <summary>For each member, how surely the runs of a consensus put it with the others, from 0 to 1.</summary>
    [Id(16)]
    public IReadOnlyList<double>? Confidences { get; init; }
}

/// <summary>
/// Two clusters of a dendrogram that become one. Clusters below n are the vertices in name order, and cluster n + i is
/// what join i makes.
/// </summary>
[GenerateSerializer, Immutable, Alias("coterie.dendrogram-join")]
public readonly record struct DendrogramJoin([property: Id(0)] int First, [property: Id(1)] int Second);
