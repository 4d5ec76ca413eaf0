using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;

namespace Coterie;

[GenerateSerializer, Immutable, Alias("coterie.auto-partition")]
[Method("auto", "Every scale at which the graph has communities, and the best of them, with nothing to tune.", IsDefault = true)]
public sealed record AutoPartition : UpdatableMethod
{
    [Id(0)]
    [Option(
        "How the weights of edges count. By default, in the way whose communities describe the graph best.",
        Choices = ["auto", "given", "sqrt", "log", "none"],
        Kernels = 3)]
    public string Weights { get; init; } = "auto";

    [Id(1), Option(SizeOptions.MaxHelp, AtLeast = 1, Kernels = 3)]
    public int? MaxSize { get; init; }

    [Id(2), Option(SizeOptions.MinHelp, AtLeast = 1, Kernels = 3)]
    public int? MinSize { get; init; }

    [Id(3), Option(NullModels.Help, Choices = [NullModels.Auto, NullModels.Bipartite, NullModels.Ordinary], Kernels = 3)]
    public string NullModel { get; init; } = NullModels.Auto;

    private protected override string? FindOwnContradiction() => SizeOptions.FindContradiction(MinSize, MaxSize);
}

[GenerateSerializer, Immutable, Alias("coterie.modularity-method")]
public abstract record ModularityMethod : UpdatableMethod
{
    private protected ModularityMethod()
    {
    }

    [Id(0), Option("Higher gives more and smaller communities. For cpm, the least density of one.", AtLeast = 0, AtMost = 1e12)]
    public double Resolution { get; init; } = 1;

    [Id(1)]
    [Option(
        "What to maximise. With cpm, the constant Potts model, a community does not depend on how large the rest of the graph is.",
        Choices = ["modularity", "cpm"],
        Kernels = 3)]
    public string Objective { get; init; } = "modularity";

    [Id(2), Option(SizeOptions.MaxHelp, AtLeast = 1, Kernels = 3)]
    public int? MaxSize { get; init; }

    [Id(3), Option(SizeOptions.MinHelp, AtLeast = 1, Kernels = 3)]
    public int? MinSize { get; init; }

    [Id(4), Option(NullModels.Help, Choices = [NullModels.Auto, NullModels.Bipartite, NullModels.Ordinary], Kernels = 3)]
    public string NullModel { get; init; } = NullModels.Auto;

    private protected override string? FindOwnContradiction() => SizeOptions.FindContradiction(MinSize, MaxSize);
}

[GenerateSerializer, Immutable, Alias("coterie.louvain")]
[Method("louvain", "High modularity, fastest. A community may be disconnected.")]
public sealed record Louvain : ModularityMethod;

[GenerateSerializer, Immutable, Alias("coterie.leiden")]
[Method("leiden", "Higher modularity, with every community connected.")]
public sealed record Leiden : ModularityMethod
{
    [Id(0)]
    [Option("How often to run, each time from the answer before. By default, until that gains little.", AtLeast = 1, AtMost = 1_000_000)]
    public int? Iterations { get; init; }
}

/// <summary>The map equation of Rosvall and Bergstrom (2008).</summary>
[GenerateSerializer, Immutable, Alias("coterie.infomap")]
[Method("infomap", "The communities in which a random walk stays longest, by the map equation. Often small and many.", Kernels = 3)]
public sealed record Infomap : UpdatableMethod;

public sealed partial record JobDetails
{
    /// <summary>How <see cref="AutoPartition"/> has counted the weights: <c>given</c>, <c>sqrt</c>, <c>log</c> or <c>none</c>.</summary>
    [Id(30)]
    public string? Weights { get; init; }

    /// <summary>The value of the constant Potts model: the weight inside communities, less the resolution for each pair in one.</summary>
    [Id(31)]
    public double? Cpm { get; init; }

    /// <summary>For <see cref="Infomap"/>, the bits that a step of a random walk takes in the two-level code of the answer.</summary>
    [Id(32)]
    public double? Codelength { get; init; }

    /// <summary>For a consensus, the mean adjusted Rand index between it and each of its runs.</summary>
    [Id(33)]
    public double? Agreement { get; init; }

    /// <summary>On a two-mode graph, that of every modularity in the result: <c>bipartite</c> or <c>ordinary</c>.</summary>
    [Id(34)]
    public string? NullModel { get; init; }
}

/// <summary>What the methods with limits on size share. A common base would change the records' layout in grain calls.</summary>
internal static class SizeOptions
{
    public const string MaxHelp = "No community of the answer has more members.";
    public const string MinHelp = "A community with fewer members joins its best neighbour. Members of one that has none are unassigned.";

    public static string? FindContradiction(int? minSize, int? maxSize) =>
        minSize > maxSize ? $"--min-size {minSize} is more than --max-size {maxSize}, so no community could meet both." : null;
}
