using Coterie.Contracts.Graphs;

namespace Coterie.Grains.Interfaces;

/// <summary>
/// What a graph grain offers around <see cref="IGraphGrain.EditAsync"/> for an edit that is large or slow. The caller makes up a ticket,
/// and puts it in the edit's request context.
/// </summary>
[Alias("coterie.large-edit")]
public interface ILargeEditGrain : IGrainWithStringKey
{
    const string TicketEntry = "coterie.edit";

    /// <summary>
    /// Refuses an edit before it is sent, or sets memory aside for it. A silo reads a whole message before it can look
    /// at it.
    /// </summary>
    [Alias("announce"), Needs(Access.Write, Audited = false)]
    Task AnnounceEditAsync(Guid ticket, EditSize size);

    /// <summary>As <see cref="IGraphGrain.EditAsync"/>, for an edit with increases, which a silo of 0.1.109 would pass over.</summary>
    [Alias("edit-with-increases"), Needs(Access.Write)]
    Task<GraphInfo> EditAsync(GraphEdit edit, string? idempotencyKey, Precondition? precondition);

    /// <summary>Answers when the edit ends, or after a moment. Throws what made it fail. Null if no such edit is known here.</summary>
    [Alias("watch"), Needs(Access.Write, Audited = false)]
    Task<EditStatus?> WatchEditAsync(Guid ticket);
}
