namespace Coterie.Grains.Interfaces;

/// <summary>
/// Other beginnings for an <see cref="IImportGrain"/>, under the same key. A silo of 0.1.109 lacks them, so it cannot take
/// an append for an import, or pass over an option that it does not know.
/// </summary>
[Alias("coterie.event-table")]
public interface IEventTableGrain : IGrainWithGuidKey
{
    /// <summary>For an import with newer options.</summary>
    [Alias("begin-events"), Needs(Access.Write, Audited = false)]
    Task BeginAsync(string graph, ReadingOptions options, long? length, string? idempotencyKey, Precondition? precondition);

    /// <summary>For more rows of a graph that exists.</summary>
    [Alias("begin-rows"), Needs(Access.Write, Audited = false)]
    Task BeginRowsAsync(string graph, ReadingOptions options, long? length, string? idempotencyKey, Precondition? precondition);
}
