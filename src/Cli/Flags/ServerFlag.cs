using System.CommandLine;
using Coterie.Cli.Terminal;
using Coterie.Formats;
using Coterie.Silo;

namespace Coterie.Cli.Flags;

internal sealed class ServerFlag : Option<string>
{
    public ServerFlag(Command command)
        : base("--server")
    {
        HelpName = "URL";
        Description = $"The server that holds the graphs. [default: COTERIE_SERVER, or {ServerSettings.DefaultUrl}]";
        command.Add(this);
    }

    public string? Chosen(ParseResult parsed) => parsed.GetValue(this) ?? Variable("COTERIE_SERVER");

    public CoterieHttpClient Connect(ParseResult parsed)
    {
        string text = Chosen(parsed) ?? ServerSettings.DefaultUrl;
        return Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : "http://" + text, UriKind.Absolute, out Uri? url)
            && url.Scheme is "http" or "https"
            ? new(url, Variable("COTERIE_API_KEY") ?? Variable("COTERIE_READ_KEY"))
            : throw Usage.Error($"--server takes an address such as {ServerSettings.DefaultUrl}, not {SafeText.Quote(text)}.");
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;
}
