using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>A method whose result has a level for each number of communities.</summary>
[GenerateSerializer, Immutable, Alias("coterie.dendrogram-method")]
public abstract record DendrogramMethod : JobMethod
{
    private protected DendrogramMethod()
    {
    }

    [Id(0), Option("Cut the dendrogram into this many. By default, where modularity is highest.", AtLeast = 1)]
    public int? Communities { get; init; }
}

[GenerateSerializer, Immutable, Alias("coterie.girvan-newman")]
[Method("girvan-newman", "A dendrogram, by removing the edges that most shortest paths cross. For up to some ten thousand edges.")]
public sealed record GirvanNewman : DendrogramMethod
{
    [Id(0), Option("Estimate betweenness from this many source vertices. By default, it is exact.", AtLeast = 1)]
    public int? Samples { get; init; }
}

[GenerateSerializer, Immutable, Alias("coterie.greedy-modularity")]
[Method("greedy-modularity", "A dendrogram, by always merging the two communities that raise modularity most.")]
public sealed record GreedyModularity : DendrogramMethod;

[GenerateSerializer, Immutable, Alias("coterie.comtector")]
[Method("comtector", "Grows communities from kernels of overlapping cliques. The cliques ignore weights.")]
public sealed record ComTector : JobMethod
{
    [Id(0), Option("A centre takes in a vertex if it is in at least this share of the vertex's cliques.", Above = 0, AtMost = 1)]
    public double Overlap { get; init; } = 0.3;

    [Id(1), Option("Give up on a graph with more maximal cliques than this.", AtLeast = 0)]
    public long MaxCliques { get; init; } = 50_000_000;
}

public sealed partial record JobDetails
{
    /// <summary>The maximal cliques of three or more vertices that <see cref="ComTector"/> has found.</summary>
    [Id(10)]
    public long? Cliques { get; init; }

    /// <summary>The kernels from which <see cref="ComTector"/> has grown its communities.</summary>
    [Id(11)]
    public int? Kernels { get; init; }
}
