using Microsoft.Extensions.Logging;

namespace Coterie.Engine.Telemetry;

public static partial class GraphLog
{
    [LoggerMessage(LogLevel.Information, "Stored version {Version} of {Graph}: {Vertices} vertices, {Edges} edges")]
    public static partial void VersionStored(this ILogger logger, string graph, int version, int vertices, long edges);

    [LoggerMessage(LogLevel.Information, "Deleted {Graph}")]
    public static partial void GraphDeleted(this ILogger logger, string graph);

    [LoggerMessage(LogLevel.Error, "An edit of {Graph} failed")]
    public static partial void EditFailed(this ILogger logger, Exception error, string graph);

    [LoggerMessage(LogLevel.Warning, "An edit of {Graph} was not made: {Cause}")]
    public static partial void EditRefused(this ILogger logger, string graph, string cause);

    [LoggerMessage(LogLevel.Information, "Merged the edits of {Graph} up to version {Version}")]
    public static partial void EditsMerged(this ILogger logger, string graph, int version);

    [LoggerMessage(LogLevel.Warning, "Could not merge the edits of {Graph}; it will be tried again")]
    public static partial void MergeFailed(this ILogger logger, Exception error, string graph);

    [LoggerMessage(LogLevel.Information, "Built the index of {Graph} from version {Version}")]
    public static partial void IndexBuilt(this ILogger logger, string graph, int version);

    [LoggerMessage(LogLevel.Warning, "Could not build or store the index of {Graph}; it will be tried again")]
    public static partial void IndexFailed(this ILogger logger, Exception error, string graph);

    [LoggerMessage(LogLevel.Information, "Wrote the community shards of {Graph} from version {Version}")]
    public static partial void ShardsWritten(this ILogger logger, string graph, int version);

    [LoggerMessage(LogLevel.Warning, "Could not write or read the community shards of {Graph}; searches go on without them")]
    public static partial void ShardingFailed(this ILogger logger, Exception error, string graph);

    [LoggerMessage(LogLevel.Warning, "Could not collect unused data of {Owner}; it will be tried again")]
    public static partial void CollectionFailed(this ILogger logger, Exception error, string owner);

    [LoggerMessage(LogLevel.Warning, "The store failed on {Key}: {Cause}")]
    public static partial void StoreFailed(this ILogger logger, string key, string cause);

    [LoggerMessage(LogLevel.Error, "A search with {Method} on {Graph} failed")]
    public static partial void SearchFailed(this ILogger logger, Exception error, string method, string graph);
}
