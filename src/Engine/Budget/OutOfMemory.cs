using Microsoft.Extensions.Logging;

namespace Coterie.Engine.Budget;

/// <summary>What happens when a request runs out of memory in spite of its reservation.</summary>
public static partial class OutOfMemory
{
    /// <summary>Logs that an estimate was too low, and returns the refusal for the caller.</summary>
    public static CoterieException RanOutOfMemory(this ILogger logger, Exception error, string work)
    {
        LogOutOfMemory(logger, error, work);
        return new(ErrorCodes.Busy, "The server ran out of memory during this request; try again shortly, or ask for less at once.");
    }

    public static bool IsOutOfMemory(this Exception error) => error.GetBaseException() is OutOfMemoryException;

    [LoggerMessage(LogLevel.Error, "Ran out of memory in {Work}; lower --request-memory, --cache-size or --job-memory, or add memory")]
    private static partial void LogOutOfMemory(ILogger logger, Exception error, string work);
}
