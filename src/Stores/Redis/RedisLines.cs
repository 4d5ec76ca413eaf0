using System.Net;
using System.Security.Authentication;
using StackExchange.Redis;

namespace Coterie.Stores.Redis;

/// <summary>
/// The connections to one Redis primary, or to all nodes of a Redis Cluster.
/// Writes have their own, because waiting for a replica holds up everything behind it on a connection.
/// </summary>
public sealed record RedisLines(EndPoint Address, ConnectionMultiplexer Reading, ConnectionMultiplexer Writing) : IDisposable
{
    public bool IsCluster => Reading.GetServer(Address).ServerType == ServerType.Cluster;

    /// <summary>Connects to the node, or to its primary if it is a replica.</summary>
    public static async Task<RedisLines> OpenAsync(ConfigurationOptions options, EndPoint address)
    {
        RedisLines lines = await OpenExactlyAsync(options, address);
        if (lines.IsCluster || (await RedisNode.AskAsync(lines.Reading.GetServer(address))).Primary is not { } primary)
        {
            return lines;
        }

        lines.Dispose();
        return await OpenExactlyAsync(options, primary);
    }

    /// <summary>Why a connection failed, in words that repeat nothing of its settings.</summary>
    public static string Explain(RedisException error) => error switch
    {
        { InnerException: AuthenticationException refusal } when RedisErrors.IsAboutCertificate(refusal) =>
            "its TLS certificate is not trusted here, or is for another name. SSL_CERT_FILE can name its authority, and sslHost its name",
        { InnerException: AuthenticationException } => "the TLS handshake failed",
        RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure } => "the password is missing or wrong",
        RedisConnectionException => "nothing answers there",
        _ => error.Message.TrimEnd('.'),
    };

    public void Dispose()
    {
        // Nothing is worth waiting for: what is under way fails, and is in doubt.
        Reading.Close(allowCommandsToComplete: false);
        Writing.Close(allowCommandsToComplete: false);
        Reading.Dispose();
        Writing.Dispose();
    }

    private static async Task<RedisLines> OpenExactlyAsync(ConfigurationOptions options, EndPoint address)
    {
        ConfigurationOptions exact = options.Clone();
        exact.ServiceName = null;
        exact.EndPoints.Clear();
        exact.EndPoints.Add(address);
        exact.SetDefaultPorts();
        ConnectionMultiplexer reading = await ConnectionMultiplexer.ConnectAsync(exact);
        try
        {
            return new(exact.EndPoints[0], reading, await ConnectionMultiplexer.ConnectAsync(exact.Clone()));
        }
        catch
        {
            await reading.DisposeAsync();
            throw;
        }
    }
}
