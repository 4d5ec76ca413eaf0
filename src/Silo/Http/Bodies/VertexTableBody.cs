namespace Coterie.Silo.Http.Bodies;

internal sealed record VertexTableBody : VersionedBody
{
    public const string VerticesHelp = "Only these vertices, as far as they exist.";

    [NamesField(VerticesHelp, SubgraphOptions.MostNames)]
    public string[]? Vertices { get; init; }

    [InlineOptions]
    public VertexTableOptions Choice { get; init; } = null!;
}

internal sealed record JobVertexTableBody : RequestBody
{
    [NamesField(VertexTableBody.VerticesHelp, SubgraphOptions.MostNames)]
    public string[]? Vertices { get; init; }

    [InlineOptions]
    public JobVertexTableOptions Choice { get; init; } = null!;
}
