using Coterie.Contracts.Options;

namespace Coterie;

[GenerateSerializer, Immutable, Alias("coterie.alpha-beta")]
[Method("alpha-beta", "A set near a chosen size whose every member is better attached than any outsider. Ignores weights.")]
[Reports(typeof(AlphaBetaDetails))]
public sealed record AlphaBeta : SearchMethod
{
    [Id(0), Option("The size to start from.", AtLeast = 1, AtMost = 1_000_000)]
    public int Size { get; init; } = 10;

    [Id(1), Option("The least by which beta must exceed alpha.", AtLeast = 1, AtMost = 1_000_000)]
    public int Gap { get; init; } = 1;
}

/// <param name="Alpha">The most neighbours that an outsider has in the set.</param>
/// <param name="Beta">The fewest that a member has, counting itself.</param>
/// <param name="AlphaShare">Alpha over the set's size.</param>
/// <param name="Valid">Whether the set is connected and has the gap.</param>
[GenerateSerializer, Immutable, Alias("coterie.alpha-beta-details")]
public sealed record AlphaBetaDetails(
    [property: Id(0)] int Alpha,
    [property: Id(1)] int Beta,
    [property: Id(2)] double? AlphaShare,
    [property: Id(3)] double? BetaShare,
    [property: Id(4)] bool Valid) : SearchDetails;
