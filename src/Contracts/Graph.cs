using System.Runtime.CompilerServices;
using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>One version of a stored graph. It always gives the same answers; get the graph again to see a later version.</summary>
public sealed class Graph(GraphInfo info, IGraphOperations operations)
{
    public GraphInfo Info => info;

    /// <param name="method">Null for the default method.</param>
    public Task<SearchResult> FindCommunityAsync(string seed, SearchMethod? method = null, CancellationToken cancellation = default) =>
        FindCommunityAsync([seed], method, cancellation);

    /// <summary>One community for a set of seeds.</summary>
    public async Task<SearchResult> FindCommunityAsync(
        IReadOnlyList<string> seeds, SearchMethod? method = null, CancellationToken cancellation = default)
    {
        await using IAsyncEnumerator<SearchOutcome> outcomes = SearchAsync([seeds], method, cancellation).GetAsyncEnumerator(cancellation);
        if (!await outcomes.MoveNextAsync())
        {
            throw new CoterieException(ErrorCodes.Unavailable, "The search got no answer; try again.");
        }

        SearchOutcome outcome = outcomes.Current;
        return outcome.Result ?? throw new CoterieException(outcome.Error!.Code, outcome.Error.Message);
    }

    /// <summary>A search for each seed. See the other overload.</summary>
    public IAsyncEnumerable<SearchOutcome> FindCommunitiesAsync(
        IEnumerable<string> seeds, SearchMethod? method = null, CancellationToken cancellation = default) =>
        FindCommunitiesAsync(seeds.Select(seed => new[] { seed }), method, cancellation);

    /// <summary>
    /// A search for each set of seeds, spread over all threads and silos. Outcomes come in the order of the queries,
    /// and work goes on only as fast as they are taken. A search that fails has an error, and the rest go on.
    /// </summary>
    public IAsyncEnumerable<SearchOutcome> FindCommunitiesAsync(
        IEnumerable<IReadOnlyList<string>> queries, SearchMethod? method = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(queries);
        return SearchAsync(queries, method, cancellation);
    }

    /// <summary>A search from each vertex, in name order.</summary>
    public IAsyncEnumerable<SearchOutcome> FindCommunityOfEachVertexAsync(
        SearchMethod? method = null, CancellationToken cancellation = default) => SearchAsync(null, method, cancellation);

    /// <summary>A batch for a caller that only passes the answers on. Over HTTP, they are then neither parsed nor written again.</summary>
    /// <param name="queries">The seeds of each search. Null for a search from each vertex.</param>
    public IAsyncEnumerable<JsonOutcome> FindCommunitiesAsJsonAsync(
        IEnumerable<IReadOnlyList<string>>? queries, SearchMethod? method = null, CancellationToken cancellation = default)
    {
        method ??= new Auto();
        OptionSet.Validate(method);
        return operations.SearchAsJsonAsync(queries, method, cancellation);
    }

    /// <summary>Queues a job that finds all communities.</summary>
    /// <param name="method">Null for the default method.</param>
    /// <param name="idempotencyKey">A repeat with the same key and method returns the first one's job.</param>
    public async Task<Job> StartJobAsync(JobMethod? method = null, string? idempotencyKey = null, CancellationToken cancellation = default)
    {
        method ??= new AutoPartition();
        OptionSet.Validate(method);
        return await operations.StartJobAsync(method, idempotencyKey, cancellation);
    }

    /// <summary>Starts a job, waits for it and reads its result. Cancelling cancels the job.</summary>
    public async Task<JobResult> DetectAsync(
        JobMethod? method = null, IProgress<JobProgress>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();

        // The start is not cancelled, since only a job whose id is known can be stopped.
        Job job = await StartJobAsync(method, null, CancellationToken.None);
        try
        {
            JobInfo ended = await job.WaitAsync(progress, cancellation);
            if (ended.Error is { } error)
            {
                throw new CoterieException(error.Code, error.Message);
            }

            return await job.GetResultAsync(null, cancellation);
        }
        catch (OperationCanceledException)
        {
            await job.CancelAsync(CancellationToken.None);
            throw;
        }
    }

    /// <summary>The names that start with the prefix, in name order.</summary>
    public IAsyncEnumerable<string> ReadVerticesAsync(string prefix = "", CancellationToken cancellation = default) =>
        operations.ReadVerticesAsync(prefix, cancellation);

    /// <summary>Each edge once.</summary>
    public IAsyncEnumerable<Edge> ReadEdgesAsync(CancellationToken cancellation = default) => operations.ReadEdgesAsync(cancellation);

    /// <summary>Every vertex with its attributes, in name order.</summary>
    public IAsyncEnumerable<VertexAttributes> ReadAttributesAsync(CancellationToken cancellation = default) =>
        operations.ReadAttributesAsync(cancellation);

    /// <summary>Writes the graph as a file. Returns notes on what the format cannot hold.</summary>
    /// <param name="format">A format's name, such as <c>csv</c> or <c>graphml</c>.</param>
    public Task<IReadOnlyList<string>> ExportAsync(Stream output, string format = "csv", CancellationToken cancellation = default) =>
        ExportAsync(output, new ExportOptions { Format = format }, cancellation);

    /// <summary>Writes the graph as a file. Returns notes on what the format cannot hold.</summary>
    public Task<IReadOnlyList<string>> ExportAsync(Stream output, ExportOptions options, CancellationToken cancellation = default) =>
        operations.ExportAsync(output, options, cancellation);

    /// <summary>Writes every vertex with its attributes, in name order.</summary>
    /// <param name="format">One of <c>csv</c>, <c>tsv</c> and <c>jsonl</c>.</param>
    public Task ExportAttributesAsync(Stream output, string format = "csv", CancellationToken cancellation = default) =>
        ExportAttributesAsync(output, new ExportOptions { Format = format }, cancellation);

    /// <summary>Writes every vertex with its attributes, in name order.</summary>
    public Task ExportAttributesAsync(Stream output, ExportOptions options, CancellationToken cancellation = default) =>
        operations.ExportAttributesAsync(output, options, cancellation);

    /// <summary>How far the community index is. A search that needs it waits for it by itself.</summary>
    public Task<IndexStatus> GetIndexStatusAsync(CancellationToken cancellation = default) => operations.GetIndexStatusAsync(cancellation);

    /// <summary>How many vertices have each degree that occurs.</summary>
    public Task<IReadOnlyList<DegreeCount>> CountDegreesAsync(CancellationToken cancellation = default) =>
        operations.CountDegreesAsync(cancellation);

    /// <summary>Some vertices with their edges and their fringe, or a dense piece of them that is small enough to draw.</summary>
    public async Task<Subgraph> GetSubgraphAsync(SubgraphOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        options.Check();
        return await operations.GetSubgraphAsync(options, cancellation);
    }

    /// <summary>A sorted page of vertices with their attributes, chosen by name, by a part of it or by a condition.</summary>
    public async Task<VertexTable> GetVertexTableAsync(VertexTableOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        options.Check();
        return await operations.GetVertexTableAsync(options, cancellation);
    }

    private async IAsyncEnumerable<SearchOutcome> SearchAsync(
        IEnumerable<IReadOnlyList<string>>? queries, SearchMethod? method, [EnumeratorCancellation] CancellationToken cancellation)
    {
        method ??= new Auto();
        OptionSet.Validate(method);
        await foreach (SearchOutcome outcome in operations.SearchAsync(queries, method, cancellation))
        {
            yield return outcome;
        }
    }
}
