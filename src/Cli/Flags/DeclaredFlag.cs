using System.CommandLine;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Flags;

/// <summary>Makes flags from declared options. Values stay text here, so that every way in has the same checks and messages.</summary>
internal static class DeclaredFlag
{
    // Longer choices would widen the first column of the help, and leave little of a terminal for the second.
    private const int WidestChoices = 12;

    public static string Help(OptionInfo option) => option.Declared.Help
        + (option.Declared.Choices is not null && InlineChoices(option) is null ? $" It is {option.Requirement}." : "")
        + (option.Default is null or false or "" ? "" : $" [default: {option.Show(option.Default)}{(option.Kind == OptionKind.Seconds ? "s" : "")}]");

    public static Option Create(OptionInfo option, string help, string? name = null) => option.Kind == OptionKind.Switch
        ? new Option<bool>(name ?? option.Flag) { Description = help, Arity = ArgumentArity.Zero }
        : new Option<string>(name ?? option.Flag)
        {
            Description = help,
            CompletionSources = { option.Declared.Choices ?? [] },
            HelpName = InlineChoices(option) ?? option.Kind switch
            {
                OptionKind.Text => PlaceholderOf(option),
                OptionKind.Whole => option.Declared.Bytes ? "SIZE" : "N",
                OptionKind.Seconds => "TIME",
                _ => "X",
            },
        };

    /// <summary>What the user gave for the flag, or null.</summary>
    public static string? Text(ParseResult parsed, Option flag) =>
        parsed.GetResult(flag) is { Implicit: false } given ? given.Tokens is [.., var last] ? last.Value : "true" : null;

    private static string? InlineChoices(OptionInfo option) =>
        string.Join('|', option.Declared.Choices ?? []) is { Length: > 0 and <= WidestChoices } choices ? choices : null;

    private static string PlaceholderOf(OptionInfo option) => option.Flag.Split('-')[^1] switch
    {
        "data" or "scratch" => "DIR",
        "certificate" or "key" or "authority" => "FILE",
        "from" => "JOB",
        ("column" or "format" or "vertex" or "urls" or "address" or "id") and var word => word.ToUpperInvariant(),
        _ => option.Declared.Choices is null ? "TEXT" : "NAME",
    };
}
