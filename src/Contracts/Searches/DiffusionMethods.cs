using Coterie.Contracts.Options;

namespace Coterie;

[GenerateSerializer, Immutable, Alias("coterie.auto")]
[Method("auto", "The group that the seeds most likely belong to, with nothing to tune.", IsDefault = true)]
[Reports(typeof(AutoDetails))]
public sealed record Auto : SearchMethod;

/// <param name="Score">Comparable only with the alternatives' scores. Null if no group stood out, and the answer is the
/// seeds' neighbourhood.</param>
/// <param name="Alternatives">Plausible groups at other scales, the best first.</param>
[GenerateSerializer, Immutable, Alias("coterie.auto-details")]
public sealed record AutoDetails(
    [property: Id(0)] double? Score, [property: Id(1)] IReadOnlyList<Alternative> Alternatives) : SearchDetails;

[GenerateSerializer, Immutable, Alias("coterie.alternative")]
public sealed record Alternative(
    [property: Id(0)] int Size,
    [property: Id(1)] double Score,
    [property: Id(2)] double? Conductance,
    [property: Id(3)] IReadOnlyList<string> Members);

[GenerateSerializer, Immutable, Alias("coterie.pagerank")]
[Method("pagerank", "The best-separated set among the vertices that a walk from the seeds visits most.")]
[Reports(typeof(PageRankDetails))]
public sealed record PageRank : SearchMethod
{
    [Id(0), Option("The chance that the walk goes on, rather than return to the seeds.", Above = 0, Below = 1)]
    public double Damping { get; init; } = 0.9;

    [Id(1), Option("The rank for each edge that a vertex may leave unspread. Smaller reaches further.", Above = 0, Below = 1)]
    public double Tolerance { get; init; } = 1e-4;
}

/// <param name="Ranked">How many vertices the sweep could choose from.</param>
/// <param name="Residue">The share of the rank that was left unspread. Near 1, the tolerance is too coarse for these seeds.</param>
[GenerateSerializer, Immutable, Alias("coterie.pagerank-details")]
public sealed record PageRankDetails([property: Id(0)] int Ranked, [property: Id(1)] double Residue) : SearchDetails;
