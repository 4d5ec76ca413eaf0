using System.Security.Authentication;
using StackExchange.Redis;

namespace Coterie.Stores.Redis;

/// <summary>
/// The only place that reads the text of an exception. Redis's protocol puts a code, a word in capitals, at the start of an error,
/// and the client library passes it on only as part of the exception's message.
/// </summary>
public static class RedisErrors
{
    /// <summary>Before Redis 7, an error inside a script is wrapped in another, so the code may come later.</summary>
    public static bool IsOutOfMemory(Exception error) => WordsOf(error).Any(word => word is "OOM" or "-OOM");

    /// <summary>After its own restart, Redis refuses commands until it has read its files.</summary>
    public static bool IsLoading(Exception error) => WordsOf(error) is ["LOADING", ..];

    /// <summary>.NET has one exception for every failed handshake. This decides only the wording of the advice.</summary>
    public static bool IsAboutCertificate(AuthenticationException error) => error.Message.Contains("certificate", StringComparison.Ordinal);

    private static string[] WordsOf(Exception error) => error is RedisException ? error.Message.Split(' ') : [];
}
