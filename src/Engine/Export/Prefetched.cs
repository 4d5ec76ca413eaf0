namespace Coterie.Engine.Export;

/// <summary>A sequence whose first item has been read, so that a failure to read it comes before any answer is written.</summary>
public sealed class Prefetched<T>(IAsyncEnumerable<T> items, CancellationToken cancellation) : IAsyncDisposable
{
    private readonly IAsyncEnumerator<T> _item = items.GetAsyncEnumerator(cancellation);

    /// <summary>Waits for the first item, and returns all. Call it once.</summary>
    public async Task<IAsyncEnumerable<T>> StartAsync() => GoOnAsync(await _item.MoveNextAsync());

    public ValueTask DisposeAsync() => _item.DisposeAsync();

    private async IAsyncEnumerable<T> GoOnAsync(bool hasMore)
    {
        while (hasMore)
        {
            yield return _item.Current;
            hasMore = await _item.MoveNextAsync();
        }
    }
}
