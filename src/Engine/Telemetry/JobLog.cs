using Microsoft.Extensions.Logging;

namespace Coterie.Engine.Telemetry;

internal static partial class JobLog
{
    [LoggerMessage(LogLevel.Information, "Job {Job} runs on {Silos} silos with kernels of version {Kernels}")]
    public static partial void AttemptBegun(this ILogger logger, string job, int silos, int kernels);

    [LoggerMessage(
        LogLevel.Warning,
        "Job {Job} starts again, because kernels of version {Kernels} cannot read its checkpoint of version {Checkpoint}")]
    public static partial void CheckpointTooNew(this ILogger logger, string job, int kernels, int checkpoint);

    [LoggerMessage(LogLevel.Information, "Job {Job}, {Method} on {Graph}: {State}")]
    public static partial void JobEnded(this ILogger logger, string job, string method, string graph, string state);

    [LoggerMessage(LogLevel.Warning, "Job {Job} was interrupted: {Cause}")]
    public static partial void JobInterrupted(this ILogger logger, string job, string cause);

    [LoggerMessage(LogLevel.Information, "Job {Job} gives way to others at a checkpoint")]
    public static partial void JobGaveWay(this ILogger logger, string job);

    [LoggerMessage(LogLevel.Information, "Job {Job} on {Graph} has expired, and is deleted")]
    public static partial void JobExpired(this ILogger logger, string job, string graph);

    [LoggerMessage(LogLevel.Error, "Job {Job} failed")]
    public static partial void JobFailed(this ILogger logger, Exception error, string job);

    [LoggerMessage(LogLevel.Information, "Job {Job} will go on when it can run alone: {Cause}")]
    public static partial void JobNeedsAllMemory(this ILogger logger, string job, string cause);
}
