using System.CommandLine;
using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Terminal;
using Coterie.Client.Http;
using Coterie.Contracts.Options;
using Coterie.Formats;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Flags;

/// <summary><c>--format</c> and <c>-o</c>.</summary>
internal sealed class OutputFlags
{
    private readonly string[] _formats;
    private readonly Argument<string>? _argument;
    private readonly Option<string> _format;
    private readonly Option<bool>? _verbatim;
    private readonly Option<string> _path =
        new("--output", "-o") { HelpName = "FILE", Description = "Write to this file, in the format of its extension." };

    /// <param name="formats">The default first.</param>
    /// <param name="path">An argument that names the file, instead of <c>-o</c>.</param>
    /// <param name="listsNames">Whether its tables have names of vertices, so that it needs <c>--verbatim</c>.</param>
    public OutputFlags(Command command, string[]? formats = null, Argument<string>? path = null, bool listsNames = false)
    {
        _formats = formats ?? ResultFormats;
        _argument = path;
        _format = new("--format") { HelpName = "FORMAT", Description = $"One of {string.Join(", ", _formats)}. [default: {_formats[0]}]" };
        command.Add(_format);
        _format.CompletionSources.Add(_formats);
        if (path is null)
        {
            command.Add(_path);
        }

        if (listsNames)
        {
            _verbatim = DeclaredFlag.Switch("--verbatim", ExportHelp.Verbatim);
            command.Add(_verbatim);
        }
    }

    public static string[] ResultFormats { get; } = ["table", "json", "jsonl", "csv", "tsv"];

    public static bool IsStandardOutput(string path) => path is "-" or "/dev/stdout";

    /// <summary>Opens the output before any work is done, so that a bad path fails at once.</summary>
    public Destination Open(ParseResult parsed)
    {
        string? given = _argument is null ? parsed.GetValue(_path) : parsed.GetValue(_argument);
        string? path = given is null || IsStandardOutput(given) ? null : given;
        if (path is not null && File.Exists(path) && CountMentions(parsed, path) > 1)
        {
            throw Usage.Error($"The output {InputPaths.Quote(path)} is also an input or another output, which it would replace.");
        }

        string? chosen = parsed.GetValue(_format)?.ToLowerInvariant();
        string format = chosen ?? FormatOf(path ?? "");
        if (_formats.Contains(format))
        {
            return new(format, path) { Verbatim = _verbatim is not null && parsed.GetValue(_verbatim) };
        }

        string choices = string.Join(", ", _formats);
        if (chosen is not null)
        {
            throw Usage.Error($"--format must be one of {choices}, not {SafeText.Quote(format)}.");
        }

        if (format is "html" && parsed.CommandResult.Command.Options.Any(flag => flag.Name == "--plot"))
        {
            throw Usage.Error($"For a web page such as {InputPaths.Quote(path!)}, use --plot instead of -o.");
        }

        throw Usage.Error($"The extension of {InputPaths.Quote(path!)} is none of {choices}; change it, or choose one with --format.");
    }

    private static int CountMentions(ParseResult parsed, string path) =>
        parsed.Tokens.Count(token => File.Exists(token.Value) && Path.GetFullPath(token.Value) == Path.GetFullPath(path));

    private string FormatOf(string path)
    {
        string name = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        string extension = Path.GetExtension(name).ToLowerInvariant().TrimStart('.');
        return extension switch
        {
            "" => _formats[0],
            "ndjson" => "jsonl",
            "nwk" or "tree" => "newick",
            "txt" => _formats.Contains("edges") ? "edges" : "table",
            _ => GraphFormats.WithExtension(extension)?.Name ?? extension,
        };
    }
}
