using Coterie.Contracts.Graphs;

namespace Coterie.Grains.Interfaces;

/// <summary>One import, under a new key: begin, append the file, build, and watch until there is a graph.</summary>
[Alias("coterie.import")]
public interface IImportGrain : IGrainWithGuidKey
{
    /// <summary>How much of a file to append at once.</summary>
    const int PieceBytes = 1 << 20;

    /// <param name="length">The file's size if it is known, so that one over the limit is refused at once.</param>
    [Alias("begin"), Needs(Access.Write, Audited = false)]
    Task BeginAsync(string graph, ReadingOptions options, long? length, string? idempotencyKey, Precondition? precondition);

    /// <summary>Instead of <see cref="BeginAsync"/>, for a table of attributes of a graph that exists.</summary>
    [Alias("begin-attributes"), Needs(Access.Write, Audited = false)]
    Task BeginAttributesAsync(string graph, AttributeOptions options, long? length, string? idempotencyKey, Precondition? precondition);

    [Alias("append"), Needs(Access.Write, Audited = false)]
    Task AppendAsync(long offset, [Immutable] ReadOnlyMemory<byte> bytes);

    [Alias("build"), Needs(Access.Write)]
    Task BuildAsync();

    /// <summary>Answers when the import ends, or after a moment with its progress. Throws what made it fail.</summary>
    [Alias("watch"), Needs(Access.Write, Audited = false)]
    Task<ImportStatus> WatchAsync();

    [Alias("cancel"), Needs(Access.Write, Audited = false)]
    Task CancelAsync();
}
