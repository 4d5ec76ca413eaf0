using System.CommandLine;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Flags;

/// <summary>A flag for each of some declared options.</summary>
internal sealed class DeclaredFlags
{
    private readonly List<Entry> _flags = [];

    /// <param name="nameOf">The flag for an option, where it is not the option's own.</param>
    public DeclaredFlags(Command command, IEnumerable<OptionInfo> options, Func<OptionInfo, string>? nameOf = null)
    {
        foreach (OptionInfo option in options)
        {
            string name = nameOf?.Invoke(option) ?? option.Flag;
            _flags.Add(new(option, DeclaredFlag.Create(option, DeclaredFlag.Help(option), name), null));
            if (option.HasThreeStates)
            {
                _flags.Add(new(option, DeclaredFlag.Switch($"--no-{name[2..]}", $"The opposite of {name}."), "false"));
            }
        }

        _flags.ForEach(entry => command.Add(entry.Flag));
    }

    public string? FirstGiven(ParseResult parsed) => _flags.Find(entry => DeclaredFlag.Text(parsed, entry.Flag) is not null)?.Flag.Name;

    /// <summary>Sets the options that were given, and returns the record.</summary>
    public T Apply<T>(ParseResult parsed, T options)
        where T : class
    {
        foreach ((OptionInfo option, Option flag, string? meaning) in _flags)
        {
            if (DeclaredFlag.Text(parsed, flag) is { } text)
            {
                if (meaning is not null && option.Get(options) is not null)
                {
                    throw Usage.Error($"--{flag.Name["--no-".Length..]} and {flag.Name} contradict each other.");
                }

                DeclaredFlag.Set(option, options, meaning ?? text, flag.Name);
            }
        }

        return options;
    }

    /// <param name="Meaning">The value that the flag stands for, if it is the opposite of the option's own flag.</param>
    private sealed record Entry(OptionInfo Option, Option Flag, string? Meaning);
}
