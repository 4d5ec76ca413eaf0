using System.CommandLine;
using Coterie.Cli.Input;
using Coterie.Cli.Plots;
using Coterie.Cli.Terminal;

namespace Coterie.Cli.Flags;

/// <summary><c>--plot</c>.</summary>
internal sealed class PlotFlag
{
    private readonly Option<string> _path =
        new("--plot") { HelpName = "FILE.html", Description = "Also draw the result, as a page that needs no server." };

    public PlotFlag(Command command) => command.Add(_path);

    /// <summary>Opens the file before any work is done, so that a bad path fails at once. Null without the flag.</summary>
    public PlotFile? Open(ParseResult parsed)
    {
        if (parsed.GetValue(_path) is not { } path)
        {
            return null;
        }

        if (Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm"))
        {
            throw Usage.Error(
                $"--plot writes a web page, so {InputPaths.Quote(path)} must end in .html. The page can save its picture as PNG or SVG.");
        }

        if (parsed.Tokens.Count(token => token.Value == path) > 1)
        {
            throw Usage.Error($"The plot {InputPaths.Quote(path)} is also an input or an output.");
        }

        return PlotFile.Create(path);
    }
}
