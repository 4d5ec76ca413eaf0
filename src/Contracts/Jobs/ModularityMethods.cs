using Coterie.Contracts.Options;

namespace Coterie;

[GenerateSerializer, Immutable, Alias("coterie.auto-partition")]
[Method("auto", "Leiden at the resolution that fits the graph, with nothing to tune.", IsDefault = true)]
public sealed record AutoPartition : UpdatableMethod;

[GenerateSerializer, Immutable, Alias("coterie.modularity-method")]
public abstract record ModularityMethod : UpdatableMethod
{
    private protected ModularityMethod()
    {
    }

    [Id(0), Option("Higher gives more and smaller communities.", AtLeast = 0, AtMost = 1e12)]
    public double Resolution { get; init; } = 1;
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
