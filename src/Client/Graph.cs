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
            lease => ReadPagesAsync(start => Content.ReadVerticesAsync(lease, "", start), cancellation).Select(seed => new[] { seed }),
            method,
            cancellation);

    /// <summary>The names that start with the prefix, in name order.</summary>
    public IAsyncEnumerable<string> ReadVerticesAsync(string prefix = "", CancellationToken cancellation = default) =>
        ReadLeasedAsync((lease, start) => Content.ReadVerticesAsync(lease, prefix, start), cancellation);

    /// <summary>Each edge once.</summary>
    public IAsyncEnumerable<Edge> ReadEdgesAsync(CancellationToken cancellation = default) => ReadLeasedAsync(Content.ReadEdgesAsync, cancellation);

    private static async IAsyncEnumerable<T> ReadPagesAsync<T>(Func<long, Task<Page<T>>> read, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (long? next = 0; next is { } start;)
        {
            (T[] items, next) = await Retry.RunAsync(() => read(start), cancellation);
            foreach (T item in items)
            {
                yield return item;
            }
        }
    }

    private async IAsyncEnumerable<T> ReadLeasedAsync<T>(
        Func<GraphLease, long, Task<Page<T>>> read, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using LeaseKeeper keeper = await LeaseKeeper.TakeAsync(_client, Info, cancellation);
        await foreach (T item in ReadPagesAsync(start => read(keeper.Lease, start), cancellation))
        {
            yield return item;
        }
    }

    private async IAsyncEnumerable<SearchOutcome> SearchAsync(
        Func<GraphLease, IAsyncEnumerable<IReadOnlyList<string>>> queries, SearchMethod? method, [EnumeratorCancellation] CancellationToken cancellation)
    {
        method ??= (SearchMethod)MethodCatalog.Searches.Get(null).Create();
        OptionSet.Validate(method);
        using LeaseKeeper keeper = await LeaseKeeper.TakeAsync(_client, Info, cancellation);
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
