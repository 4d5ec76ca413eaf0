using System.Runtime.CompilerServices;

namespace Coterie.Contracts.Calls;

/// <summary>
/// Searches a graph that has community shards. It asks who owns the seeds of a wave of queries, gives each owner a
/// <see cref="BatchSender"/> with its own queries, and merges their answers in the order of the wave.
/// </summary>
internal sealed class RoutedBatch(ISearchPool pool, Retry retry, SearchRequest request, SearchReply pace)
{
    // The silos idle a little at the end of each wave, and the first answers should come soon, so waves grow.
    private const int FirstWave = 1 << 10;
    private const int LargestWave = 1 << 14;
    private const int MostCharacters = 1 << 20;

    // A longer seed is not worth sending twice.
    private const int LongestRoutedSeed = 4 << 10;

    public async IAsyncEnumerable<SearchOutcome> RunAsync(QuerySource queries, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (int size = FirstWave; !queries.IsDrained; size = Math.Min(LargestWave, 4 * size))
        {
            IReadOnlyList<string>[] wave = await queries.TakeAsync(size, MostCharacters);
            if (wave.Length == 0)
            {
                break;
            }

            string[] seeds = Array.ConvertAll(wave, query => query is [{ Length: <= LongestRoutedSeed } first, ..] ? first : "");
            string[] owners = await retry.RunAsync(() => pool.FindOwnersAsync(request.Lease, seeds, cancellation), cancellation);
            await foreach (SearchOutcome outcome in RunWaveAsync(wave, owners, cancellation))
            {
                yield return outcome;
            }
        }
    }

    private async IAsyncEnumerable<SearchOutcome> RunWaveAsync(
        IReadOnlyList<string>[] wave, string[] owners, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Dictionary<string, IAsyncEnumerator<SearchOutcome>> lanes = owners.Zip(wave)
            .GroupBy(query => query.First, query => query.Second)
            .ToDictionary(own => own.Key, own => SendAsync(own.Key, own, cancellation).GetAsyncEnumerator(cancellation));
        try
        {
            foreach (string owner in owners)
            {
                await lanes[owner].MoveNextAsync();
                yield return lanes[owner].Current;
            }
        }
        finally
        {
            foreach (IAsyncEnumerator<SearchOutcome> lane in lanes.Values)
            {
                await lane.DisposeAsync();
            }
        }
    }

    private async IAsyncEnumerable<SearchOutcome> SendAsync(
        string owner, IEnumerable<IReadOnlyList<string>> own, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using QuerySource queries = new(own.ToAsyncEnumerable(), cancellation);
        await using BatchSender sender = new(pool.Prefer(owner), retry, request, queries, pace, cancellation);
        while (await sender.NextAsync() is { } outcomes)
        {
            foreach (SearchOutcome outcome in outcomes)
            {
                yield return outcome;
            }
        }
    }
}
