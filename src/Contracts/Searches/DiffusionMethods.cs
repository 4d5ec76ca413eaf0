using Coterie.Contracts.Options;

namespace Coterie;

[GenerateSerializer, Immutable, Alias("coterie.auto")]
[Method("auto", "The group that the seeds most likely belong to, with nothing to tune.", IsDefault = true)]
[Reports(typeof(AutoDetails))]
public sealed record Auto : SearchMethod, IConstrainedOptions
{
    [Id(0), Option("Answer with this entry of details.scales, where 0 is the tightest.", AtLeast = 0, AtMost = 7, Kernels = 3)]
    public int? Scale { get; init; }

    [Id(1), Option("Answer with this many vertices, those that belong most.", AtLeast = 1, AtMost = 1_000_000, Kernels = 3)]
    public int? Size { get; init; }

    [Id(2), Option("How weights count.", Choices = ["auto", "given", "sqrt", "log", "none"], Kernels = 3)]
    public string Weights { get; init; } = "auto";

    string? IConstrainedOptions.FindContradiction()
    {
        if (Scale is not null && Size is not null)
        {
            return "--scale and --size both say how large the answer is; give only one.";
        }

        return Size > MaxSize ? $"--size {Size} is more than --max-size {MaxSize}; raise that too." : null;
    }
}

/// <param name="Score">Comparable only with the alternatives' scores. Null if no group stood out, and the answer is the
/// seeds' neighbourhood, or if <see cref="Auto.Size"/> was given.</param>
/// <param name="Alternatives">Plausible groups at other scales, the best first.</param>
[GenerateSerializer, Immutable, Alias("coterie.auto-details")]
public sealed record AutoDetails(
    [property: Id(0)] double? Score, [property: Id(1)] IReadOnlyList<Alternative> Alternatives) : SearchDetails
{
    /// <summary>Which of the <see cref="Scales"/> the answer is. Null if it is none of them.</summary>
    [Id(2)]
    public int? Scale { get; init; }

    /// <summary>Up to eight groups that hold the seeds, from the tightest to the broadest.</summary>
    [Id(3)]
    public IReadOnlyList<SearchScale> Scales { get; init; } = [];

    /// <summary>How weights have counted: <c>given</c>, <c>sqrt</c>, <c>log</c> or <c>none</c>.</summary>
    [Id(4)]
    public string? Weights { get; init; }

    /// <summary>Whether the search has used the graph's community index.</summary>
    [Id(5)]
    public bool Indexed { get; init; }
}

/// <param name="Scale">What to give as <see cref="Auto.Scale"/> to get this group.</param>
[GenerateSerializer, Immutable, Alias("coterie.search-scale")]
public sealed record SearchScale([property: Id(0)] int Scale, [property: Id(1)] int Size, [property: Id(2)] double? Conductance);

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
