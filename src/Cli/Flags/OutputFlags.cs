using System.CommandLine;
using Coterie.Cli.Output;
using Coterie.Formats;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Flags;

/// <summary><c>--format</c> and <c>-o</c>.</summary>
internal sealed class OutputFlags
{
    private readonly string[] _formats;
    private readonly Argument<string>? _argument;
    private readonly Option<string> _format;
    private readonly Option<string> _path = new("--output", "-o") { HelpName = "FILE", Description = "Write to this file, in the format of its extension." };

    /// <param name="formats">The default first.</param>
    /// <param name="path">An argument that names the file, instead of <c>-o</c>.</param>
    public OutputFlags(Command command, string[]? formats = null, Argument<string>? path = null)
    {
        (_formats, _argument) = (formats ?? ResultFormats, path);
        command.Add(_format = new("--format") { HelpName = "FORMAT", Description = $"One of {string.Join(", ", _formats)}. [default: {_formats[0]}]" });
        _format.CompletionSources.Add(_formats);
        if (path is null)
        {
            command.Add(_path);
        }
    }

    public static string[] ResultFormats { get; } = ["table", "json", "jsonl", "csv", "tsv"];

    public static bool IsStandardOutput(string path) => path is "-" or "/dev/stdout";

    /// <summary>Opens the output before any work is done, so that a bad path fails at once.</summary>
    public Destination Open(ParseResult parsed)
    {
        string? path = (_argument is null ? parsed.GetValue(_path) : parsed.GetValue(_argument)) is { } given && !IsStandardOutput(given) ? given : null;
        if (path is not null && File.Exists(path)
            && parsed.Tokens.Count(token => File.Exists(token.Value) && Path.GetFullPath(token.Value) == Path.GetFullPath(path)) > 1)
        {
            throw Usage.Error($"The output {InputPaths.Quote(path)} is also an input or another output, which it would replace.");
        }

        string name = path?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true ? path[..^3] : path ?? "";
        string format = parsed.GetValue(_format)?.ToLowerInvariant() ?? Path.GetExtension(name).ToLowerInvariant().TrimStart('.') switch
        {
            "" => _formats[0],
            "ndjson" => "jsonl",
            "nwk" or "tree" => "newick",
            "txt" => _formats.Contains("edges") ? "edges" : "table",
            var extension => GraphFormats.WithExtension(extension)?.Name ?? extension,
        };
        string choices = string.Join(", ", _formats);
        return _formats.Contains(format) ? new(format, path)
            : parsed.GetValue(_format) is not null ? throw Usage.Error($"--format must be one of {choices}, not {SafeText.Quote(format)}.")
            : format is "html" && parsed.CommandResult.Command.Options.Any(flag => flag.Name == "--plot")
                ? throw Usage.Error($"For a web page such as {InputPaths.Quote(path!)}, use --plot instead of -o.")
            : throw Usage.Error($"The extension of {InputPaths.Quote(path!)} is none of {choices}; change it, or choose one with --format.");
    }
}
