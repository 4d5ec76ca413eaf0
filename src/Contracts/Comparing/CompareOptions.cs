using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>Which levels of two results to compare, and how much to list.</summary>
public sealed record CompareOptions
{
    [Option("The level of the first result, from 0 for the finest. By default, its own.", AtLeast = 0)]
    public int? Level { get; init; }

    [Option("The level of the second result. By default, its own.", AtLeast = 0)]
    public int? OtherLevel { get; init; }

    [Option("The most pairs of communities to list.", AtLeast = 0, AtMost = 1_000_000)]
    public int Limit { get; init; } = 10_000;
}
