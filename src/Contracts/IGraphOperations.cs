using Coterie.Contracts.Json;

namespace Coterie;

/// <summary>
/// What an implementation of <see cref="ICoterie"/>, or a test's fake, does for one <see cref="Graph"/>.
/// The graph has filled in the defaults and checked the options, and its methods say what each operation means.
/// </summary>
public interface IGraphOperations
{
    /// <param name="queries">The seeds of each search. Null for a search from each vertex, in name order.</param>
    IAsyncEnumerable<SearchOutcome> SearchAsync(
        IEnumerable<IReadOnlyList<string>>? queries, SearchMethod method, CancellationToken cancellation);

    /// <summary>The same as JSON. Only an implementation that has the JSON already needs one of its own.</summary>
    IAsyncEnumerable<JsonOutcome> SearchAsJsonAsync(
        IEnumerable<IReadOnlyList<string>>? queries, SearchMethod method, CancellationToken cancellation) =>
        SearchAsync(queries, method, cancellation).Select(JsonOutcomes.From);

    Task<Job> StartJobAsync(JobMethod method, string? idempotencyKey, CancellationToken cancellation);

    IAsyncEnumerable<string> ReadVerticesAsync(string prefix, CancellationToken cancellation);

    IAsyncEnumerable<Edge> ReadEdgesAsync(CancellationToken cancellation);

    IAsyncEnumerable<VertexAttributes> ReadAttributesAsync(CancellationToken cancellation);

    Task<IReadOnlyList<string>> ExportAsync(Stream output, ExportOptions options, CancellationToken cancellation);

    Task ExportAttributesAsync(Stream output, ExportOptions options, CancellationToken cancellation);

    Task<IndexStatus> GetIndexStatusAsync(CancellationToken cancellation);

    Task<IReadOnlyList<DegreeCount>> CountDegreesAsync(CancellationToken cancellation);

    Task<Subgraph> GetSubgraphAsync(SubgraphOptions options, CancellationToken cancellation);

    /// <summary>This has a body so that an implementation written before it still compiles and loads.</summary>
    Task<VertexTable> GetVertexTableAsync(VertexTableOptions options, CancellationToken cancellation) =>
        throw new NotSupportedException($"{GetType().Name} has no tables.");
}
