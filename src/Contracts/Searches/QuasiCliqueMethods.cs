using System.Text.Json.Serialization;
using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>Looks for a large connected set C with the seeds, in which every member has more than α(|C| − 1) neighbours.</summary>
[GenerateSerializer, Immutable, Alias("coterie.quasi-clique-method")]
[Reports(typeof(QuasiCliqueDetails))]
public abstract record QuasiCliqueMethod : SearchMethod
{
    private protected QuasiCliqueMethod()
    {
    }

    [Id(0), Option("Every member knows more than this share of the others.", Above = 0, Below = 1)]
    public double Alpha { get; init; } = 0.5;
}

[GenerateSerializer, Immutable, Alias("coterie.quasi-clique")]
[Method("quasi-clique", "The largest set in which everyone knows most of the others, with a proof or else a bound. Ignores weights.")]
[Reports(typeof(ExactQuasiCliqueDetails))]
public sealed record QuasiClique : QuasiCliqueMethod;

[GenerateSerializer, Immutable, Alias("coterie.rnn")]
[Method("rnn", "A large quasi-clique, fast: vertices enter with the neighbours they need. Ignores weights.")]
public sealed record Rnn : QuasiCliqueMethod;

[GenerateSerializer, Immutable, Alias("coterie.rank-gain")]
[Method("rank-gain", "Adds the best-linked vertex while it obeys the quasi-clique rule; earlier members may not. Ignores weights.")]
public sealed record RankGain : QuasiCliqueMethod;

[GenerateSerializer, Immutable, Alias("coterie.rank-gain-plus")]
[Method("rank-gain-plus", "As rank-gain, but protects the weakest members. Ignores weights.")]
public sealed record RankGainPlus : QuasiCliqueMethod;

/// <param name="Valid">Whether the members are connected and all obey the rule.</param>
/// <param name="B0">The first of three ever tighter upper bounds on the size of any valid answer.</param>
[GenerateSerializer, Immutable, Alias("coterie.quasi-clique-details")]
public record QuasiCliqueDetails(
    [property: Id(0)] bool Valid,
    [property: Id(1)] long B0,
    [property: Id(2)] long B1,
    [property: Id(3)] long B2) : SearchDetails;

[GenerateSerializer, Immutable, Alias("coterie.exact-quasi-clique-details")]
public sealed record ExactQuasiCliqueDetails : QuasiCliqueDetails
{
    public ExactQuasiCliqueDetails(QuasiCliqueDetails bounds)
        : base(bounds)
    {
    }

    [JsonConstructor]
    internal ExactQuasiCliqueDetails(bool valid, long b0, long b1, long b2)
        : base(valid, b0, b1, b2)
    {
    }

    /// <summary>No valid answer is larger. 0 if there is proved to be none.</summary>
    [Id(0)]
    public long UpperBound { get; init; }

    /// <summary>Whether the answer is proved to be a largest one.</summary>
    [Id(1)]
    public bool Optimal { get; init; }
}
