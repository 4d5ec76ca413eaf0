using System.Runtime.CompilerServices;

namespace Coterie;

/// <summary>One version of a stored graph. It always gives the same answers; get the graph again to see a later version.</summary>
public sealed class Graph
{
    private readonly CoterieClient _client;

    internal Graph(CoterieClient client, GraphInfo info) => (_client, Info) = (client, info);

    public GraphInfo Info { get; }

    private IContentGrain Content => _client.Grains.GetGrain<IContentGrain>(0);

    /// <param name="method">Null for the default method.</param>
    public Task<SearchResult> FindCommunityAsync(string seed, SearchMethod? method = null, CancellationToken cancellation = default) =>
        FindCommunityAsync([seed], method, cancellation);

    /// <summary>One community for a set of seeds.</summary>
    public async Task<SearchResult> FindCommunityAsync(
        IReadOnlyList<string> seeds, SearchMethod? method = null, CancellationToken cancellation = default)
    {
        SearchOutcome outcome = await FindCommunitiesAsync([seeds], method, cancellation).FirstAsync(cancellation);
        return outcome.Result ?? throw new CoterieException(outcome.Error!.Code, outcome.Error.Message);
    }

    /// <summary>A search for each seed. See the other overload.</summary>
    public IAsyncEnumerable<SearchOutcome> FindCommunitiesAsync(
        IEnumerable<string> seeds, SearchMethod? method = null, CancellationToken cancellation = default) =>
        FindCommunitiesAsync(seeds.Select(seed => new[] { seed }), method, cancellation);

    /// <summary>
    /// A search for each set of seeds, spread over the cluster. Outcomes come in the order of the queries, and work goes on only
    /// as fast as they are taken. A search that fails has an error, and the rest go on.
    /// </summary>
    public IAsyncEnumerable<SearchOutcome> FindCommunitiesAsync(
        IEnumerable<IReadOnlyList<string>> queries, SearchMethod? method = null, CancellationToken cancellation = default) =>
        SearchAsync(_ => queries.ToAsyncEnumerable(), method, cancellation);

    /// <summary>A search from each vertex, in name order.</summary>
    public IAsyncEnumerable<SearchOutcome> FindCommunityOfEachVertexAsync(SearchMethod? method = null, CancellationToken cancellation = default) =>
        SearchAsync(
            lease => Pages.ReadAsync(start => Content.ReadVerticesAsync(lease, "", start), cancellation).Select(seed => new[] { seed }),
            method,
            cancellation);

    /// <summary>Queues a job that finds all communities.</summary>
    /// <param name="method">Null for the default method.</param>
    /// <param name="idempotencyKey">A repeat with the same key and method returns the first one's job.</param>
    public async Task<Job> StartJobAsync(JobMethod? method = null, string? idempotencyKey = null, CancellationToken cancellation = default)
    {
        OptionSet.Validate(method ??= (JobMethod)MethodCatalog.Jobs.Get(null).Create());
        try
        {
            // A job names its version only by number.
            await LeaseKeeper.LeaseOnceAsync(_client.GraphGrain(Info.Name), Info, cancellation);
        }
        catch (CoterieException error) when (error.Code is ErrorCodes.UnknownGraph or ErrorCodes.UnknownVersion)
        {
            // This may be a repeat for a version that is gone, which only the job can tell.
        }

        IJobGrain job = _client.JobGrain(JobId.For(Info.Id, idempotencyKey));
        return new(job, await Retry.RunAsync(() => job.SubmitAsync(Info.Name, Info.Id, Info.Version, method), cancellation));
    }

    /// <summary>Starts a job, waits for it and reads its result. Cancelling cancels the job.</summary>
    public async Task<JobResult> DetectAsync(JobMethod? method = null, IProgress<JobProgress>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        Job job = await StartJobAsync(method, null, CancellationToken.None);
        try
        {
            return await job.WaitAsync(progress, cancellation) is { Error: { } error }
                ? throw new CoterieException(error.Code, error.Message)
                : await job.GetResultAsync(null, cancellation);
        }
        catch (OperationCanceledException)
        {
            await job.CancelAsync(CancellationToken.None);
            throw;
        }
    }

    /// <summary>The names that start with the prefix, in name order.</summary>
    public IAsyncEnumerable<string> ReadVerticesAsync(string prefix = "", CancellationToken cancellation = default) =>
        ReadLeasedAsync((lease, start) => Content.ReadVerticesAsync(lease, prefix, start), cancellation);

    /// <summary>Each edge once.</summary>
    public IAsyncEnumerable<Edge> ReadEdgesAsync(CancellationToken cancellation = default) => ReadLeasedAsync(Content.ReadEdgesAsync, cancellation);

    /// <summary>Every vertex with its attributes, in name order.</summary>
    public IAsyncEnumerable<VertexAttributes> ReadAttributesAsync(CancellationToken cancellation = default) =>
        ReadLeasedAsync(Content.ReadAttributesAsync, cancellation);

    private async IAsyncEnumerable<T> ReadLeasedAsync<T>(
        Func<GraphLease, long, Task<Page<T>>> read, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using LeaseKeeper keeper = await LeaseKeeper.TakeAsync(_client.GraphGrain(Info.Name), Info, cancellation);
        await foreach (T item in Pages.ReadAsync(start => read(keeper.Lease, start), cancellation))
        {
            yield return item;
        }
    }

    private async IAsyncEnumerable<SearchOutcome> SearchAsync(
        Func<GraphLease, IAsyncEnumerable<IReadOnlyList<string>>> queries, SearchMethod? method, [EnumeratorCancellation] CancellationToken cancellation)
    {
        method ??= (SearchMethod)MethodCatalog.Searches.Get(null).Create();
        OptionSet.Validate(method);
        using LeaseKeeper keeper = await LeaseKeeper.TakeAsync(_client.GraphGrain(Info.Name), Info, cancellation);
        await using Batch batch = new(_client.Pool, keeper.Lease, method, queries(keeper.Lease), cancellation);
        while (await batch.NextAsync() is { } outcomes)
        {
            foreach (SearchOutcome outcome in outcomes)
            {
                yield return outcome;
            }
        }
    }
}
