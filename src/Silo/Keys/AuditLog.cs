using Coterie.Formats;
using Microsoft.Extensions.Logging;

namespace Coterie.Silo.Keys;

/// <summary>A line for each write, deletion, export and refusal.</summary>
internal sealed partial class AuditLog(ILoggerFactory loggers)
{
    // Operators filter logs by this name, so it does not follow the namespace.
    private const string Category = "Coterie.Audit";
    private const int LongestTarget = 400;

    private readonly ILogger _logger = loggers.CreateLogger(Category);

    /// <param name="key">Null if the caller has shown none that is known.</param>
    /// <param name="failure">Null if the request has succeeded.</param>
    public void Write(KeyInfo? key, string action, string target, string origin, Exception? failure)
    {
        string outcome = failure switch
        {
            null => "ok",
            CoterieException refusal => refusal.Code,
            OperationCanceledException => "cancelled",
            _ => "failed",
        };
        string shown = SafeText.Shorten(target, LongestTarget);
        LogLine(key?.Name ?? "-", action, outcome, origin, shown);
    }

    // The target is the caller's own text, so it comes last, where it cannot pass for another field.
    [LoggerMessage(LogLevel.Information, "Audit: key={Key} action={Action} outcome={Outcome} origin={Origin} target={Target}")]
    private partial void LogLine(string key, string action, string outcome, string origin, string target);
}
