using System.Diagnostics;
using Coterie.Contracts.Errors;

namespace Coterie.Contracts.Calls;

/// <summary>Repeats a call that failed because a silo or a connection went away, for longer than the cluster takes to notice.</summary>
/// <param name="isTransient">Whether a call that failed so may succeed if it is repeated.</param>
public sealed class Retry(Func<Exception, bool> isTransient)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(500);

    /// <summary>For calls between the parts of the engine.</summary>
    public static Retry Transient { get; } = new(TransientException.Covers);

    public static CoterieException GiveUp(Exception error)
    {
        Exception cause = (error as TransientException)?.InnerException ?? error;
        return new(ErrorCodes.Unavailable, $"The cluster did not answer ({cause.GetType().Name}); try again.");
    }

    /// <summary>A cancellation that the caller did not ask for counts too: it comes from a silo that stops.</summary>
    public bool Covers(Exception error, CancellationToken cancellation) =>
        isTransient(error) || (error is OperationCanceledException && !cancellation.IsCancellationRequested);

    public Task RunAsync(Func<Task> call, CancellationToken cancellation) => RunAsync(
        async () =>
        {
            await call();
            return true;
        },
        cancellation);

    public async Task<T> RunAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        long? firstFailure = null;
        TimeSpan pause = FirstPause;
        while (true)
        {
            try
            {
                return await call().WaitAsync(cancellation);
            }
            catch (Exception error) when (Covers(error, cancellation))
            {
                firstFailure ??= Stopwatch.GetTimestamp();
                if (Stopwatch.GetElapsedTime(firstFailure.Value) > Patience)
                {
                    throw GiveUp(error);
                }
            }

            await Task.Delay(pause, cancellation);
            pause = pause * 2 < LongestPause ? pause * 2 : LongestPause;
        }
    }
}
