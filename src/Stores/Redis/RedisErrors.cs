using StackExchange.Redis;

namespace Coterie.Stores.Redis;

/// <summary>
/// Redis's error codes. Its protocol puts a code, a word in capitals, at the start of an error, and the client library passes it on
/// only as part of the exception's message.
/// </summary>
public static class RedisErrors
{
    /// <summary>Before Redis 7, an error inside a script is wrapped in another, so the code may come later.</summary>
    public static bool IsOutOfMemory(Exception error) => WordsOf(error).Any(word => word is "OOM" or "-OOM");

    /// <summary>After its own restart, Redis refuses commands until it has read its files.</summary>
    public static bool IsLoading(Exception error) => WordsOf(error) is ["LOADING", ..];

    private static string[] WordsOf(Exception error) => error is RedisException ? error.Message.Split(' ') : [];
}
