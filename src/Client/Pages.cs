using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Coterie;

internal static class Pages
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan PauseWhenBusy = TimeSpan.FromMilliseconds(100);

    /// <summary>The items of all pages, fetched only as fast as they are taken.</summary>
    public static async IAsyncEnumerable<T> ReadAsync<T>(Func<long, Task<Page<T>>> read, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (long? next = 0; next is { } start;)
        {
            (T[] items, next) = await ReadPatientlyAsync(() => read(start), cancellation);
            foreach (T item in items)
            {
                yield return item;
            }
        }
    }

    /// <summary>A refusal would waste all the pages before it, so a page waits for a busy silo.</summary>
    private static async Task<Page<T>> ReadPatientlyAsync<T>(Func<Task<Page<T>>> read, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return await Retry.RunAsync(read, cancellation);
            }
            catch (CoterieException error) when (error.Code == ErrorCodes.Busy && Stopwatch.GetElapsedTime(start) < Patience)
            {
                await Task.Delay(PauseWhenBusy, cancellation);
            }
        }
    }
}
