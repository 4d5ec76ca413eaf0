using System.Net;
using System.Net.Sockets;
using Coterie.Formats;

namespace Coterie.Silo;

/// <summary>Checks the addresses that a server is asked to listen on.</summary>
internal static class Listeners
{
    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    public static void Check(ServerSettings settings)
    {
        IEnumerable<string> kestrelUrls = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("Kestrel", StringComparison.OrdinalIgnoreCase))
            .Where(name => name.EndsWith("Url", StringComparison.OrdinalIgnoreCase))
            .Select(name => Environment.GetEnvironmentVariable(name)!);
        foreach (string url in settings.Urls.Split(';', StringSplitOptions.TrimEntries).Concat(kestrelUrls).Append(settings.SiloHost))
        {
            string host = url == settings.SiloHost ? url : Parse(url).Host;
            if (!IsLoopback(host) && !settings.AllowAnonymous && !settings.AsksForKeys)
            {
                throw new CoterieException(
                    ErrorCodes.InvalidOption,
                    $"{SafeText.Quote(url)} is open to other machines, so set COTERIE_API_KEY or --keys, or else --allow-anonymous.");
            }
        }
    }

    public static CoterieException Explain(Exception error, ServerSettings settings)
    {
        Exception cause = error.GetBaseException();
        int?[] ownPorts = [settings.SiloPort, settings.GatewayPort];
        string ports = string.Concat(ownPorts.Where(port => port > 0).Select(port => $" or port {port}"));
        return cause as CoterieException ?? new(
            ErrorCodes.Unavailable,
            cause is SocketException
                ? $"Cannot listen on {settings.Urls}{ports}: {cause.Message.ToLowerInvariant()}."
                : $"The server cannot start: {cause.Message.ReplaceLineEndings(" ")}");
    }

    private static BindingAddress Parse(string url)
    {
        try
        {
            if (BindingAddress.Parse(url) is { Scheme: "http" or "https", PathBase: "", Port: >= 0 and <= 65535 } address)
            {
                return address;
            }
        }
        catch (FormatException)
        {
            // The error below says what an address must look like.
        }

        throw new CoterieException(
            ErrorCodes.InvalidOption, $"--urls takes addresses such as {ServerSettings.DefaultUrl}, not {SafeText.Quote(url)}.");
    }
}
