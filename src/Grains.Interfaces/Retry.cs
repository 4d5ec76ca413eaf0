using System.Diagnostics;

namespace Coterie;

/// <summary>Repeats a call that failed because a silo or a connection went away, for longer than the cluster takes to notice.</summary>
internal static class Retry
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(500);

    public static bool IsTransient(Exception error) => error is OrleansException or TimeoutException;

    /// <summary>A silo that stops cancels its work, which the caller did not ask for.</summary>
    private static bool IsTransient(Exception error, CancellationToken cancellation) =>
        IsTransient(error) || (error is OperationCanceledException && !cancellation.IsCancellationRequested);

    public static CoterieException GiveUp(Exception error) =>
        new(ErrorCodes.Unavailable, $"The cluster did not answer ({error.GetType().Name}); try again.");

    public static Task RunAsync(Func<Task> call, CancellationToken cancellation) => RunAsync(
        async () =>
        {
            await call();
            return true;
        },
        cancellation);

    public static async Task<T> RunAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        long? firstFailure = null;
        for (TimeSpan pause = TimeSpan.FromMilliseconds(20); ; pause = pause * 2 < LongestPause ? pause * 2 : LongestPause)
        {
            try
            {
                return await call().WaitAsync(cancellation);
            }
            catch (Exception error) when (IsTransient(error, cancellation))
            {
                if (Stopwatch.GetElapsedTime(firstFailure ??= Stopwatch.GetTimestamp()) > Patience)
                {
                    throw GiveUp(error);
                }
            }

            await Task.Delay(pause, cancellation);
        }
    }
}
