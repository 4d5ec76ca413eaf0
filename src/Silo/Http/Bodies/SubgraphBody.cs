namespace Coterie.Silo.Http.Bodies;

internal sealed record SubgraphBody : VersionedBody
{
    [NamesField("Without it, the whole graph.", SubgraphOptions.MostNames)]
    public string[]? Vertices { get; init; }

    [NamesField("More of the vertices, which come first if not all fit.", SubgraphOptions.MostNames)]
    public string[]? Seeds { get; init; }

    [InlineOptions]
    public SubgraphOptions Limits { get; init; } = null!;

    public SubgraphOptions ToOptions() => Limits with { Vertices = Vertices, Seeds = Seeds };
}
