using Microsoft.Extensions.Logging;

namespace Coterie.Stores.Redis;

public static partial class RedisLog
{
    [LoggerMessage(LogLevel.Warning, "{Risk}")]
    public static partial void Risk(this ILogger logger, string risk);

    [LoggerMessage(LogLevel.Warning, "Redis at {Address} cannot be used: {Cause}")]
    public static partial void RedisAway(this ILogger logger, string address, string cause);

    [LoggerMessage(LogLevel.Information, "Redis at {Address} can be used again")]
    public static partial void RedisBack(this ILogger logger, string address);

    [LoggerMessage(LogLevel.Information, "Redis has failed over, and is reached at {Address}")]
    public static partial void PrimaryChanged(this ILogger logger, string address);

    [LoggerMessage(LogLevel.Warning, "Redis at {Address} has only {Replicas} replicas left, and writes no longer wait for the others")]
    public static partial void ReplicasGone(this ILogger logger, string address, int replicas);

    [LoggerMessage(
        LogLevel.Warning,
        "Redis had lost changes of the membership table, which is now restored. Graphs and jobs may have gone back too")]
    public static partial void MembershipRestored(this ILogger logger);

    [LoggerMessage(LogLevel.Error, "The cluster has gone on without this silo, which writes nothing more and will end")]
    public static partial void Excluded(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "The blocks stay in Redis until coterie blocks move takes them to {Address}")]
    public static partial void BlocksStillInRedis(this ILogger logger, object address);

    [LoggerMessage(LogLevel.Error, "This silo will end. {Cause}")]
    public static partial void Unfit(this ILogger logger, string cause);
}
