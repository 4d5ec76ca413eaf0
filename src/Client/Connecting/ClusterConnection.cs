using Coterie.Contracts.Calls;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Coterie.Client.Connecting;

/// <summary>
/// Starts the Orleans client in the background, and keeps trying until it has connected. Orleans itself would hold up the start
/// of the host for minutes, and then fail it.
/// </summary>
/// <param name="orleans">Gives Orleans's own hosted service, in whose place this one is registered.</param>
internal sealed partial class ClusterConnection(Func<IHostedService> orleans, TimeProvider time, ILogger logger)
    : IHostedService, IClientConnectionRetryFilter, IDisposable
{
    /// <summary>A program and its cluster are often started together, so until this long after the start a call waits for it.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan LongestStart = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _stopping = new();
    private readonly TaskCompletionSource _firstFailure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task? _connecting;
    private Exception? _lastFailure;
    private long _started;

    /// <summary>Waits for the first attempt only, so that a host whose cluster is up starts connected.</summary>
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        _started = time.GetTimestamp();
        _connecting = orleans().StartAsync(_stopping.Token);
        _connecting.Forget();
        await Task.WhenAny(_connecting, _firstFailure.Task, Task.Delay(LongestStart, time, cancellationToken));
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        if (_connecting is null)
        {
            return;
        }

        if (!_connecting.IsCompleted)
        {
            await _stopping.CancelAsync();
            await _connecting.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (_connecting.IsCompletedSuccessfully)
        {
            await orleans().StopAsync(cancellationToken);
        }
    }

    public async Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
    {
        _lastFailure = exception;
        if (_firstFailure.TrySetResult())
        {
            LogUnreachable(logger, exception.GetBaseException().Message);
        }

        await Task.Delay(PauseAfterFailure, cancellationToken);
        return true;
    }

    /// <summary>Returns once the client has connected. From then on Orleans mends its connections itself.</summary>
    public async Task DemandAsync(CancellationToken cancellation)
    {
        Task connecting =
            _connecting ?? throw new CoterieException(ErrorCodes.Unavailable, "The host of this client has not been started.");
        TimeSpan graceLeft = Grace - time.GetElapsedTime(_started);
        if (!connecting.IsCompleted && graceLeft > TimeSpan.Zero)
        {
            await connecting.WaitAsync(graceLeft, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }

        if (!connecting.IsCompletedSuccessfully)
        {
            string cause = (connecting.Exception ?? _lastFailure)?.GetBaseException().Message.TrimEnd('.') ?? "it has not answered";
            throw new CoterieException(ErrorCodes.Unavailable, $"The cluster cannot be reached ({cause}); try again.");
        }
    }

    public void Dispose()
    {
        // The container disposes of this once for each of the services that it is.
        if (!_stopping.IsCancellationRequested && _connecting?.IsCompleted == false)
        {
            _stopping.Cancel();
        }
    }

    [LoggerMessage(LogLevel.Warning, "The Coterie cluster cannot be reached, and calls fail until it can: {Cause}")]
    private static partial void LogUnreachable(ILogger logger, string cause);
}
