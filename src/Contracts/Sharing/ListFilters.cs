using Coterie.Contracts.Graphs;
using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>A part of a list.</summary>
/// <param name="Next">The <c>After</c> that gives the next page. Null on the last.</param>
[GenerateSerializer, Immutable, Alias("coterie.list-page`1")]
public sealed record ListPage<T>([property: Id(0)] T[] Items, [property: Id(1)] string? Next);

/// <summary>Which graphs to list. They come by name.</summary>
[GenerateSerializer, Immutable, Alias("coterie.graph-filter")]
public sealed record GraphFilter
{
    [Id(0), Option("Only graphs with such a name, in which * stands for any text.", MaxLength = GraphName.MaxLength)]
    public string? Name { get; init; }

    [Id(1), Option("The most graphs to list. By default, all.", AtLeast = 1)]
    public int? Limit { get; init; }

    [Id(2), Option("Go on where the page before has ended.", MaxLength = GraphName.MaxLength)]
    public string? After { get; init; }
}

/// <summary>Which jobs to list or delete. They come by age.</summary>
[GenerateSerializer, Immutable, Alias("coterie.job-filter")]
public sealed record JobFilter
{
    [Id(0), Option("Only jobs on graphs with such a name, in which * stands for any text.", MaxLength = GraphName.MaxLength)]
    public string? Graph { get; init; }

    [Id(1), Option("Only jobs in this state.", Choices = ["queued", "running", "succeeded", "failed", "cancelled"])]
    public string? State { get; init; }

    [Id(2), Option("Only jobs that the key of this name has started.")]
    public string? Owner { get; init; }

    [Id(3), Option("Only jobs with this very label.")]
    public string? Label { get; init; }

    [Id(4), Option("Only jobs that were submitted at least this long ago.", AtLeast = 0, AtMost = Retention.Longest)]
    public TimeSpan? OlderThan { get; init; }

    [Id(5), Option("The newest come first, and not the oldest.")]
    public bool NewestFirst { get; init; }

    [Id(6), Option("The most jobs. By default, all.", AtLeast = 1)]
    public int? Limit { get; init; }

    [Id(7), Option("Go on where the page before has ended.")]
    public string? After { get; init; }
}
