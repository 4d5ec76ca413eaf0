using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Coterie.Contracts.Calls;

internal static class Pages
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan PauseWhenBusy = TimeSpan.FromMilliseconds(100);

    /// <summary>The items of all pages, fetched only as fast as they are taken.</summary>
    public static async IAsyncEnumerable<T> ReadAsync<T>(
        Func<long, Task<Page<T>>> read, Retry retry, [EnumeratorCancellation] CancellationToken cancellation)
    {
        long? next = 0;
        while (next is { } start)
        {
            Page<T> page = await ReadPatientlyAsync(() => read(start), retry, cancellation);
            next = page.Next;
            foreach (T item in page.Items)
            {
                yield return item;
            }
        }
    }

    /// <summary>A refusal would waste all the pages before it, so a page waits for a busy silo.</summary>
    private static async Task<Page<T>> ReadPatientlyAsync<T>(Func<Task<Page<T>>> read, Retry retry, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return await retry.RunAsync(read, cancellation);
            }
            catch (CoterieException error) when (error.Code == ErrorCodes.Busy && Stopwatch.GetElapsedTime(start) < Patience)
            {
                await Task.Delay(PauseWhenBusy, cancellation);
            }
        }
    }
}
