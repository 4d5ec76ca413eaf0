using Coterie.Contracts.Options;

namespace Coterie;

[GenerateSerializer, Immutable, Alias("coterie.alpha-beta-cores")]
[Method("alpha-beta-cores", "The cores that alpha-beta finds again and again from random sets. Ignores weights.")]
public sealed record AlphaBetaCores : JobMethod
{
    [Id(0), Option("How many random sets to start from.", AtLeast = 2, AtMost = 100_000)]
    public int Runs { get; init; } = 200;

    [Id(1), Option("The size of each.", AtLeast = 2, AtMost = 1_000_000)]
    public int Size { get; init; } = 10;

    [Id(2), Option("The least by which beta must exceed alpha.", AtLeast = 1, AtMost = 1_000_000)]
    public int Gap { get; init; } = 1;
}

[GenerateSerializer, Immutable, Alias("coterie.affiliation-method")]
public abstract record AffiliationMethod : JobMethod
{
    private protected AffiliationMethod()
    {
    }

    [Id(0), Option("How many communities to find. By default, the number follows from the graph.", AtLeast = 1)]
    public int? Communities { get; init; }
}

[GenerateSerializer, Immutable, Alias("coterie.bigclam")]
[Method("bigclam", "Overlapping communities, with a strength for each member. Ignores weights.")]
public sealed record BigClam : AffiliationMethod
{
    [Id(0)]
    [Option(
        "The least strength of a member. By default, it follows from the graph's density and the other strengths.",
        AtLeast = 0,
        AtMost = 4)]
    public double? Threshold { get; init; }
}

[GenerateSerializer, Immutable, Alias("coterie.agm")]
[Method("agm", "Overlapping communities, each with the chance that it links two members. Ignores weights.")]
public sealed record Agm : AffiliationMethod;

public sealed partial record JobDetails
{
    /// <summary>How many runs of <see cref="AlphaBetaCores"/> ended in a community.</summary>
    [Id(20)]
    public int? SettledRuns { get; init; }

    /// <summary>How many different communities those runs ended in.</summary>
    [Id(21)]
    public int? DistinctSets { get; init; }

    /// <summary>
    /// The natural logarithm of the graph's chance under the model that <see cref="BigClam"/> or <see cref="Agm"/> has
    /// fitted.
    /// </summary>
    [Id(22)]
    public double? LogLikelihood { get; init; }

    /// <summary>The chance, in that model, of an edge between vertices that share no community.</summary>
    [Id(23)]
    public double? Background { get; init; }

    /// <summary>The least strength of a member in <see cref="BigClam"/>.</summary>
    [Id(24)]
    public double? Threshold { get; init; }
}
