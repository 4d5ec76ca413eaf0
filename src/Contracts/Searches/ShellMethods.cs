using Coterie.Contracts.Options;

namespace Coterie;

[GenerateSerializer, Immutable, Alias("coterie.l-shell")]
[Method("l-shell", "Everything within the distance at which spreading from the seeds slows. Ignores weights.")]
[Reports(typeof(LShellDetails))]
public sealed record LShell : SearchMethod
{
    [Id(0), Option("Stop when a shell has less than this many times the outgoing edges of the last.", AtLeast = 0)]
    public double Alpha { get; init; } = 1.2;
}

/// <param name="K">For each shell, the edges that lead from it to vertices not yet visited.</param>
[GenerateSerializer, Immutable, Alias("coterie.l-shell-details")]
public sealed record LShellDetails([property: Id(0)] IReadOnlyList<long> K) : SearchDetails;

[GenerateSerializer, Immutable, Alias("coterie.layers")]
[Method("layers", "Adds, layer by layer, the vertices that lean towards the set. Ignores weights.")]
[Reports(typeof(LayersDetails))]
public sealed record Layers : SearchMethod
{
    [Id(0), Option("A vertex needs this many more neighbours in the set, or next to it, than further out.")]
    public double Alpha { get; init; }

    [Id(1), Option("Stop after this many layers.", AtLeast = 0)]
    public int? MaxLayers { get; init; }
}

/// <param name="Sizes">The set's size after each layer.</param>
[GenerateSerializer, Immutable, Alias("coterie.layers-details")]
public sealed record LayersDetails([property: Id(0)] IReadOnlyList<int> Sizes) : SearchDetails;
