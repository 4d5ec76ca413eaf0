using System.CommandLine;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Flags;

/// <summary>The flags of a record of settings. A flag wins over its environment variable.</summary>
/// <param name="only">The names of the settings that get a flag. Null for all.</param>
internal sealed class SettingFlags<T>(Command command, string[]? only = null)
    where T : class
{
    private readonly DeclaredFlags _flags =
        new(command, OptionSet.Of(typeof(T)).Options.Where(option => !option.Declared.Secret && only?.Contains(option.Name) != false));

    public string? FirstGiven(ParseResult parsed) => _flags.FirstGiven(parsed);

    public T Read(ParseResult parsed) => _flags.Apply(parsed, EnvironmentSettings.Read<T>());
}
