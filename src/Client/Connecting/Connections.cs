using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using Orleans.Connections.Security;
using StackExchange.Redis;

namespace Coterie.Client.Connecting;

/// <summary>What silos and clients must agree on to connect.</summary>
public static partial class Connections
{
    /// <summary>Part of every key in Redis, so it must never change.</summary>
    public const string ServiceId = "coterie";

    /// <summary>The hash in Redis that is a cluster's membership table.</summary>
    public static string MembershipKey(string clusterId) => $"{ServiceId}/members/{clusterId}";

    /// <summary>StackExchange.Redis's own syntax, or a <c>redis://</c> or <c>rediss://</c> URL.</summary>
    public static ConfigurationOptions ParseRedis(string connection)
    {
        try
        {
            Match url = RedisUrl().Match(connection);
            ConfigurationOptions options = url.Success ? FromUrl(url) : ConfigurationOptions.Parse(connection);

            // Messages name addresses, so nothing that may be a misplaced password passes for one.
            bool areAddresses = options.EndPoints.All(address =>
                address is not DnsEndPoint named || Uri.CheckHostName(named.Host) != UriHostNameType.Unknown);
            return options.EndPoints.Count > 0 && areAddresses ? options : throw new FormatException();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            // The text may hold a password, so the message does not repeat it.
            throw new CoterieException(
                ErrorCodes.InvalidOption,
                "The Redis connection must be host:port, with options such as ,password=… after it, " +
                "or redis://user:password@host:port.");
        }
    }

    /// <summary>
    /// Both sides must show a certificate of this authority. Names are not compared, as silos have only passing
    /// addresses.
    /// </summary>
    public static void TrustOnly(TlsOptions tls, X509Certificate2 authority, X509Certificate2 own)
    {
        tls.LocalCertificate = own;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = ServiceId;
        tls.RemoteCertificateValidation = (certificate, _, _) =>
        {
            using X509Chain chain = new()
            {
                ChainPolicy =
                {
                    TrustMode = X509ChainTrustMode.CustomRootTrust,
                    CustomTrustStore = { authority },
                    RevocationMode = X509RevocationMode.NoCheck,
                    DisableCertificateDownloads = true,
                },
            };
            return certificate is not null && chain.Build(certificate);
        };
    }

    private static ConfigurationOptions FromUrl(Match url)
    {
        Uri place = new("redis://" + url.Groups["place"].Value);
        string[] credentials = url.Groups["credentials"].Value.Split(':', 2);
        return new()
        {
            EndPoints = { { place.DnsSafeHost, place.Port > 0 ? place.Port : 6379 } },
            Ssl = url.Groups["tls"].Success,
            User = credentials is [{ Length: > 0 } user, _] ? Uri.UnescapeDataString(user) : null,
            Password = credentials is not [""] ? Uri.UnescapeDataString(credentials[^1]) : null,
            DefaultDatabase = place.AbsolutePath.Length > 1 ? int.Parse(place.AbsolutePath[1..], provider: null) : null,
        };
    }

    // The credentials run to the last @, so that a password may hold any sign unescaped.
    [GeneratedRegex(
        @"^\s*(redis(?<tls>s)|\w+)://((?<credentials>.*)@)?(?<place>[^@]*)$", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex RedisUrl();
}
