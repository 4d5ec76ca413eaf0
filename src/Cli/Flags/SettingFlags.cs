using System.CommandLine;

namespace Coterie.Cli.Flags;

/// <summary>The flags of a record of settings. A flag wins over its environment variable.</summary>
internal sealed class SettingFlags<T>
    where T : class
{
    private readonly List<(OptionInfo Option, Option Flag)> _flags = [];

    public SettingFlags(Command command)
    {
        foreach (OptionInfo option in OptionSet.Of(typeof(T)).Options.Where(option => !option.Declared.Secret))
        {
            _flags.Add((option, DeclaredFlag.Create(option, DeclaredFlag.Help(option))));
            command.Add(_flags[^1].Flag);
        }
    }

    public static T FromEnvironment()
    {
        OptionSet declared = OptionSet.Of(typeof(T));
        object settings = declared.Create();
        foreach (OptionInfo option in declared.Options)
        {
            if (Environment.GetEnvironmentVariable(option.Variable) is { Length: > 0 } text)
            {
                option.Set(settings, text, option.Variable);
            }
        }

        return (T)settings;
    }

    public T Read(ParseResult parsed)
    {
        T settings = FromEnvironment();
        foreach ((OptionInfo option, Option flag) in _flags)
        {
            if (DeclaredFlag.Text(parsed, flag) is { } text)
            {
                option.Set(settings, text, flag.Name);
            }
        }

        return settings;
    }
}
