using Coterie.Formats;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http.Bodies;

internal sealed record EditBody : RequestBody
{
    [EdgeChangesField]
    public Edge[] AddEdges { get; init; } = [];

    [EdgeChangesField]
    public Edge[] RemoveEdges { get; init; } = [];

    [VertexChangesField]
    public string[] AddVertices { get; init; } = [];

    [VertexChangesField]
    public string[] RemoveVertices { get; init; } = [];

    [EdgeChangesField]
    public Edge[] IncreaseEdges { get; init; } = [];

    public GraphEdit ToEdit() => new()
    {
        AddEdges = AddEdges,
        RemoveEdges = RemoveEdges,
        AddVertices = AddVertices,
        RemoveVertices = RemoveVertices,
        IncreaseEdges = IncreaseEdges,
    };

    public override CoterieException RefuseUnknown(string field, IReadOnlyList<string> known) => Problems.Invalid(
        $"The field {SafeText.Quote(field)} is unknown; an edit has {string.Join(", ", known.SkipLast(1))} and {known[^1]}.");
}
