namespace Coterie;

/// <summary>
/// What a graph grain offers around <see cref="IGraphGrain.EditAsync"/> for an edit that is large or slow. The caller makes up a ticket,
/// and puts it in the edit's request context.
/// </summary>
[Alias("coterie.large-edit")]
internal interface ILargeEditGrain : IGrainWithStringKey
{
    const string TicketEntry = "coterie.edit";

    /// <summary>Refuses an edit before it is sent, or sets memory aside for it. A silo reads a whole message before it can look at it.</summary>
    [Alias("announce"), Needs(Access.Write)]
    Task AnnounceEditAsync(Guid ticket, EditSize size);

    /// <summary>Answers when the edit ends, or after a moment. Throws what made it fail. Null if no such edit is known here.</summary>
    [Alias("watch"), Needs(Access.Write)]
    Task<EditStatus?> WatchEditAsync(Guid ticket);
}

/// <param name="Graph">Null while the edit waits or runs.</param>
[GenerateSerializer, Immutable, Alias("coterie.edit-status")]
internal sealed record EditStatus([property: Id(0)] GraphInfo? Graph);

/// <param name="Characters">Those of all its names.</param>
[GenerateSerializer, Immutable, Alias("coterie.edit-size")]
internal readonly record struct EditSize([property: Id(0)] long Changes, [property: Id(1)] long Characters)
{
    /// <summary>The costliest change is an edge between two new vertices, each of which gets a row and two entries in the overlay.</summary>
    public const int BytesPerChange = 1024;

    // As a string, in the planner's table, in the overlay, and in the layer as it is stored.
    private const int BytesPerCharacter = 8;

    /// <summary>What making the edit takes, but for copies of the rows that it changes.</summary>
    public long Memory => (BytesPerChange * Changes) + (BytesPerCharacter * Characters);

    public static EditSize Of(GraphEdit edit) => new(
        (long)edit.AddEdges.Count + edit.RemoveEdges.Count + edit.AddVertices.Count + edit.RemoveVertices.Count,
        edit.AddEdges.Concat(edit.RemoveEdges).Sum(edge => LengthOf(edge.Source) + LengthOf(edge.Target))
            + edit.AddVertices.Concat(edit.RemoveVertices).Sum(LengthOf));

    private static long LengthOf(string? name) => name?.Length ?? 0;
}
