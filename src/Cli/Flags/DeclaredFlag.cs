using System.CommandLine;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Flags;

/// <summary>Makes flags from declared options. Values stay text here, so that every way in has the same checks and messages.</summary>
internal static class DeclaredFlag
{
    // Longer choices would widen the first column of the help, and leave little of a terminal for the second.
    private const int WidestChoices = 12;

    public static string Help(OptionInfo option)
    {
        string help = option.Declared.Help;
        if (option.Declared.Choices is not null && InlineChoices(option) is null)
        {
            help += $" It is {option.Requirement}.";
        }

        if (option.Kind == OptionKind.Names)
        {
            help += " Repeat it for each.";
        }

        // Only the command line can read a file, so the option's own help does not speak of one.
        if (option.Name == "from")
        {
            help += " Or a file of communities to start from.";
        }

        string unit = option.Kind == OptionKind.Seconds ? "s" : "";
        return option.Default is null or false or "" ? help : $"{help} [default: {option.Show(option.Default)}{unit}]";
    }

    public static Option Create(OptionInfo option, string help, string? name = null) => option.Kind switch
    {
        OptionKind.Switch => Switch(name ?? option.Flag, help),
        OptionKind.Names => new Option<string[]>(name ?? option.Flag) { Description = help, HelpName = "VERTEX" },
        _ => new Option<string>(name ?? option.Flag)
        {
            Description = help,
            CompletionSources = { option.Declared.Choices ?? [] },
            HelpName = InlineChoices(option) ?? PlaceholderOf(option),
        },
    };

    /// <summary>A flag that takes no value.</summary>
    public static Option<bool> Switch(string name, string help) => new(name) { Description = help, Arity = ArgumentArity.Zero };

    public static Option<string> ForFile(string name, string help) => new(name) { Description = help, HelpName = "FILE" };

    /// <summary>What the user gave for the flag, or null.</summary>
    public static string? Text(ParseResult parsed, Option flag)
    {
        if (parsed.GetResult(flag) is not { Implicit: false } given)
        {
            return null;
        }

        if (flag is Option<string[]> repeated)
        {
            return NameList.Of(parsed.GetValue(repeated))?.ToString();
        }

        return given.Tokens.Count > 0 ? given.Tokens[^1].Value : "true";
    }

    /// <summary>Sets an option to the text of its flag. A level is a number everywhere else, so only here can it be "all".</summary>
    public static void Set(OptionInfo option, object options, string text, string flag)
    {
        bool isAll = option.Name == "level" && text.Equals("all", StringComparison.OrdinalIgnoreCase);
        if (isAll && OptionSet.Of(options.GetType()).Find("allLevels") is { } allLevels)
        {
            allLevels.Set(options, "true", flag);
        }
        else
        {
            option.Set(options, text, flag);
        }
    }

    private static string? InlineChoices(OptionInfo option) =>
        string.Join('|', option.Declared.Choices ?? []) is { Length: > 0 and <= WidestChoices } choices ? choices : null;

    private static string PlaceholderOf(OptionInfo option) => option.Kind switch
    {
        OptionKind.Text => PlaceholderOfText(option, lastWord: option.Flag.Split('-')[^1]),
        OptionKind.Whole => option.Declared.Bytes ? "SIZE" : "N",
        OptionKind.Seconds => "TIME",
        _ => "X",
    };

    private static string PlaceholderOfText(OptionInfo option, string lastWord) => lastWord switch
    {
        "data" or "scratch" => "DIR",
        "certificate" or "key" or "keys" or "authority" => "FILE",
        "from" => "JOB|FILE",
        "within" => "JOB:ID",
        "where" => "EXPR",
        "column" or "format" or "vertex" or "urls" or "address" or "id" => lastWord.ToUpperInvariant(),
        _ => option.Declared.Choices is null ? "TEXT" : "NAME",
    };
}
