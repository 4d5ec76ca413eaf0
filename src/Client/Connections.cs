using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using StackExchange.Redis;

namespace Coterie;

/// <summary>What silos and clients must agree on to connect.</summary>
internal static class Connections
{
    /// <summary>Part of every key in Redis, so it must never change.</summary>
    public const string ServiceId = "coterie";

    /// <summary>StackExchange.Redis's own syntax, or a <c>redis://</c> or <c>rediss://</c> URL.</summary>
    public static ConfigurationOptions ParseRedis(string connection)
    {
        try
        {
            ConfigurationOptions options = connection.Contains("://", StringComparison.Ordinal) && !connection.Contains(',')
                ? FromUrl(new(connection))
                : ConfigurationOptions.Parse(connection);
            return options.EndPoints.Count > 0 ? options : throw new FormatException();
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            // The text may hold a password, so the message does not repeat it.
            throw new CoterieException(ErrorCodes.InvalidOption, "The Redis connection must be host:port, with options such as ,password=… after it.");
        }
    }

    /// <summary>Both sides must show a certificate of this authority. Names are not compared, as silos have only passing addresses.</summary>
    public static void TrustOnly(TlsOptions tls, X509Certificate2 authority, X509Certificate2 own)
    {
        tls.LocalCertificate = own;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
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

    private static ConfigurationOptions FromUrl(Uri url) => new()
    {
        EndPoints = { { url.DnsSafeHost, url.Port > 0 ? url.Port : 6379 } },
        Ssl = url.Scheme == "rediss",
        User = url.UserInfo.Split(':', 2) is [{ Length: > 0 } user, _] ? Uri.UnescapeDataString(user) : null,
        Password = url.UserInfo.Length > 0 ? Uri.UnescapeDataString(url.UserInfo.Split(':', 2)[^1]) : null,
        DefaultDatabase = url.AbsolutePath.Length > 1 ? int.Parse(url.AbsolutePath[1..], provider: null) : null,
    };
}
