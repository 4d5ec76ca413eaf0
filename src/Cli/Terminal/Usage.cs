using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Coterie.Engine.Names;
using Coterie.Formats;

namespace Coterie.Cli.Terminal;

internal static class Usage
{
    public static CoterieException Error(string message) => new(ErrorCodes.InvalidRequest, message);

    /// <summary>Parses a command line, or throws one sentence in place of the parser's list of errors and page of help.</summary>
    public static ParseResult Parse(RootCommand root, string[] words)
    {
        // A name such as @alice is not a file of arguments.
        ParserConfiguration configuration = new() { ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(words is [] or ["help", ..] ? [.. words.Skip(1), "--help"] : words, configuration);
        Command command = parsed.CommandResult.Command;

        // The parser takes the next flag for a value that was left out.
        for (int place = 0; place + 1 < words.Length && words[place] != "--"; place++)
        {
            string flag = words[place];
            string next = words[place + 1];
            if (next is ['-', '-', _, ..] && command.Options.Any(option => NeedsValue(option, flag)))
            {
                throw Error($"{flag} needs a value; if {SafeText.Quote(next)} is that value, join the two with '='.");
            }
        }

        // The parser takes a misspelt flag for an argument, which may then be written as a file. After "--", that is what was meant.
        string? stray = parsed.CommandResult.Tokens.Select(token => token.Value).Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => IsFlag(word) && words.TakeWhile(earlier => earlier != "--").Contains(word));
        if (parsed.Action is not ParseErrorAction && (stray is null || parsed.Action != command.Action))
        {
            return parsed;
        }

        stray ??= parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null;
        string advice = stray is not null && Nearest(stray, command) is { } nearest ? $"try {nearest}, or see" : "see";
        throw Error($"{Cause(parsed, stray)}; {advice} '{PathOf(command)} --help'.");
    }

    public static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)} {command.Name}" : "coterie";

    private static bool NeedsValue(Option option, string flag) =>
        (option.Name == flag || option.Aliases.Contains(flag)) && option.Arity.MinimumNumberOfValues > 0;

    private static bool IsFlag(string word) => word is ['-', '-', _, ..] || (word is ['-', _, ..] && char.IsAsciiLetter(word[1]));

    private static string Cause(ParseResult parsed, string? stray)
    {
        IList<Command> commands = parsed.CommandResult.Command.Subcommands;
        string choices = string.Join(", ", commands.Select(command => command.Name));
        if (stray is not null)
        {
            string expected = commands.Count > 0 ? $"one of {choices}" : "expected here";
            return $"{SafeText.Quote(stray)} is not {(IsFlag(stray) ? "an option here" : expected)}";
        }

        if (commands.Count > 0)
        {
            return $"Choose one of {choices}";
        }

        SymbolResult? faulty = parsed.Errors[0].SymbolResult;
        return (faulty?.Parent as OptionResult ?? faulty) switch
        {
            ArgumentResult missing => $"{missing.Argument.Name} is missing",
            OptionResult { IdentifierTokenCount: 0 } missing => $"{missing.Option.Name} is missing",
            OptionResult flag when flag.Tokens.Count < flag.IdentifierTokenCount && flag.Option.Arity.MinimumNumberOfValues > 0 =>
                $"{flag.Option.Name} needs a value",
            OptionResult { IdentifierTokenCount: > 1 } flag => $"{flag.Option.Name} can be given only once",
            _ => parsed.Errors[0].Message.ReplaceLineEndings(" ").TrimEnd('.'),
        };
    }

    /// <summary>The command or flag that a word was likely meant to be.</summary>
    private static string? Nearest(string word, Command command)
    {
        string typed = word.TrimStart('-').Split('=')[0];
        return command.Subcommands.Concat<Symbol>(command.Options)
            .Select(symbol => (symbol.Name, Distance: NameSuggestions.Distance(typed, symbol.Name.TrimStart('-'))))
            .Where(choice => choice.Distance <= Math.Min(2, typed.Length / 3))
            .OrderBy(choice => (choice.Distance, choice.Name.Length))
            .Select(choice => choice.Name)
            .FirstOrDefault();
    }
}
