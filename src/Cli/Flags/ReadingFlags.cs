using System.CommandLine;

namespace Coterie.Cli.Flags;

internal sealed class ReadingFlags
{
    private readonly List<(OptionInfo Option, Option Flag, string? Meaning)> _flags = [];

    public ReadingFlags(Command command)
    {
        foreach (OptionInfo option in OptionSet.Of(typeof(ReadingOptions)).Options.Where(option => option.Name != "fileName"))
        {
            _flags.Add((option, DeclaredFlag.Create(option, DeclaredFlag.Help(option)), null));
            if (option.HasThreeStates)
            {
                _flags.Add((option,
                    new Option<bool>($"--no-{option.Flag[2..]}") { Description = $"The opposite of {option.Flag}.", Arity = ArgumentArity.Zero }, "false"));
            }
        }

        _flags.ForEach(entry => command.Add(entry.Flag));
    }

    public string? FirstGiven(ParseResult parsed) =>
        _flags.Select(entry => entry.Flag).FirstOrDefault(flag => DeclaredFlag.Text(parsed, flag) is not null)?.Name;

    public ReadingOptions Read(ParseResult parsed, string path)
    {
        ReadingOptions options = new() { FileName = InputPaths.NameOf(path) };
        foreach ((OptionInfo option, Option flag, string? meaning) in _flags)
        {
            if (DeclaredFlag.Text(parsed, flag) is { } text)
            {
                if (option.HasThreeStates && option.Get(options) is not null)
                {
                    throw Usage.Error($"{option.Flag} and {flag.Name} contradict each other.");
                }

                option.Set(options, meaning ?? text, flag.Name);
            }
        }

        return options;
    }
}
