using Coterie.Contracts.Options;

namespace Coterie.Cli.Terminal;

internal static class EnvironmentSettings
{
    /// <summary>A record of settings with its defaults, and with the value of each variable that is set.</summary>
    public static T Read<T>()
        where T : class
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
}
