using System.CommandLine;
using Coterie.Cli.Output;
using Coterie.Formats;

namespace Coterie.Cli.Flags;

/// <summary><c>--format</c> and <c>-o</c>.</summary>
internal sealed class OutputFlags
{
    private readonly string[] _formats;
    private readonly Option<string> _format;
    private readonly Option<string> _path = new("--output", "-o") { HelpName = "FILE", Description = "Write to this file, in the format of its extension." };

    /// <param name="formats">The default first.</param>
    public OutputFlags(Command command, string[]? formats = null)
    {
        _formats = formats ?? ["table", "json", "jsonl", "csv", "tsv"];
        command.Add(_format = new("--format") { HelpName = string.Join('|', _formats), Description = $"The form of the output. [default: {_formats[0]}]" });
        command.Add(_path);
    }

    /// <summary>Opens the output before any work is done, so that a bad path fails at once.</summary>
    public Destination Open(ParseResult parsed)
    {
        string? path = parsed.GetValue(_path) is { } given && given != "-" ? given : null;
        string name = path?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true ? path[..^3] : path ?? "";
        string format = parsed.GetValue(_format)?.ToLowerInvariant() ?? Path.GetExtension(name).ToLowerInvariant().TrimStart('.') switch
        {
            "" => _formats[0],
            "ndjson" => "jsonl",
            "txt" or "edgelist" => _formats.Contains("edges") ? "edges" : "table",
            var extension => extension,
        };
        string choices = string.Join(", ", _formats);
        return _formats.Contains(format) ? new(format, path)
            : parsed.GetValue(_format) is not null ? throw Usage.Error($"--format must be one of {choices}, not {SafeText.Quote(format)}.")
            : throw Usage.Error($"The extension of {InputPaths.Quote(path!)} is not a format of this command; use it with --format, or one of {choices}.");
    }
}
