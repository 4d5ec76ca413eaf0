namespace Coterie;

/// <summary>A failure that Coterie can explain. The message is one sentence for people, and the code is for programs.</summary>
[GenerateSerializer, Alias("coterie.exception")]
public sealed class CoterieException(string code, string message, Exception? cause) : Exception(message, cause)
{
    public CoterieException(string code, string message)
        : this(code, message, null)
    {
    }

    /// <summary>One of <see cref="ErrorCodes"/>.</summary>
    [Id(0)]
    public string Code { get; } = code;
}

/// <summary>The stable codes of <see cref="CoterieException"/> and of HTTP problems.</summary>
public static class ErrorCodes
{
    public const string InvalidRequest = "invalid-request";
    public const string InvalidOption = "invalid-option";
    public const string InvalidFile = "invalid-file";
    public const string UnknownVertex = "unknown-vertex";
    public const string UnknownGraph = "unknown-graph";
    public const string UnknownVersion = "unknown-version";
    public const string UnknownJob = "unknown-job";
    public const string LimitExceeded = "limit-exceeded";

    /// <summary>The key would store more than it may.</summary>
    public const string QuotaExceeded = "quota-exceeded";

    /// <summary>The job has not succeeded, or not yet.</summary>
    public const string NoResult = "no-result";

    /// <summary>The idempotency key was used before, for another request.</summary>
    public const string KeyReused = "idempotency-key-reused";

    /// <summary>The graph is no longer the one that the request named in <c>If-Match</c>.</summary>
    public const string GraphChanged = "graph-changed";

    public const string Unauthorized = "unauthorized";
    public const string Forbidden = "forbidden";

    /// <summary>The queue is full. Try again shortly.</summary>
    public const string Busy = "busy";

    public const string Timeout = "timeout";

    /// <summary>The cluster or its store cannot be reached. Try again.</summary>
    public const string Unavailable = "unavailable";

    /// <summary>Stored data fails its checksum, is missing, or has a newer format.</summary>
    public const string DamagedData = "damaged-data";

    public const string Internal = "internal";
}
