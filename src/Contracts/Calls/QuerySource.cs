namespace Coterie.Contracts.Calls;

/// <summary>A batch's queries, taken some at a time.</summary>
internal sealed class QuerySource(IAsyncEnumerable<IReadOnlyList<string>> queries, CancellationToken cancellation) : IAsyncDisposable
{
    private readonly IAsyncEnumerator<IReadOnlyList<string>> _queries = queries.GetAsyncEnumerator(cancellation);

    public bool IsDrained { get; private set; }

    public static long CharactersOf(IReadOnlyList<string> seeds) => seeds.Sum(seed => 1L + (seed?.Length ?? 0));

    /// <param name="mostCharacters">The query that reaches so many is the last.</param>
    public async ValueTask<IReadOnlyList<string>[]> TakeAsync(int most, long mostCharacters)
    {
        List<IReadOnlyList<string>> taken = [];
        long characters = 0;
        while (taken.Count < most && characters < mostCharacters && !IsDrained)
        {
            IsDrained = !await _queries.MoveNextAsync();
            if (!IsDrained)
            {
                // An array, because a cluster's messages cannot hold every type of list.
                string[] seeds = [.. _queries.Current];
                taken.Add(seeds);
                characters += CharactersOf(seeds);
            }
        }

        return [.. taken];
    }

    public ValueTask DisposeAsync() => _queries.DisposeAsync();
}
