namespace Coterie.Contracts.Graphs;

/// <param name="Characters">Those of all its names.</param>
[GenerateSerializer, Immutable, Alias("coterie.edit-size")]
public readonly record struct EditSize([property: Id(0)] long Changes, [property: Id(1)] long Characters)
{
    /// <summary>The costliest change is an edge between two new vertices: each gets a row and two entries in the overlay.</summary>
    public const int BytesPerChange = 1024;

    // A name is held as a string, in the planner's table, in the overlay, and in the layer as it is stored.
    private const int BytesPerCharacter = 8;

    /// <summary>What making the edit takes, but for copies of the rows that it changes.</summary>
    public long Memory => (BytesPerChange * Changes) + (BytesPerCharacter * Characters);

    public static EditSize Of(GraphEdit edit) => new(
        (long)edit.AddEdges.Count + edit.IncreaseEdges.Count + edit.RemoveEdges.Count + edit.AddVertices.Count + edit.RemoveVertices.Count,
        edit.AddEdges.Concat(edit.IncreaseEdges).Concat(edit.RemoveEdges).Sum(edge => LengthOf(edge.Source) + LengthOf(edge.Target))
        + edit.AddVertices.Concat(edit.RemoveVertices).Sum(LengthOf));

    private static long LengthOf(string? name) => name?.Length ?? 0;
}
