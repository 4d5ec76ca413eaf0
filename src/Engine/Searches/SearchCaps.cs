namespace Coterie.Engine.Searches;

/// <summary>The operator's limits on what a search may ask for.</summary>
internal static class SearchCaps
{
    private static readonly SearchMethod Defaults = new Auto();

    /// <summary>
    /// Refuses a method that asks for too much. An option that is at its default asks for nothing, and is held to the
    /// limit.
    /// </summary>
    public static SearchMethod Apply(SearchMethod method, EngineSettings settings) => method with
    {
        Effort = Hold("effort", method.Effort, Defaults.Effort, settings.MaxEffort ?? long.MaxValue, steps => $"{steps}"),
        Runs = Hold("runs", method.Runs, Defaults.Runs, settings.MaxRuns, runs => $"{runs}"),
        Timeout = Hold("timeout", method.Timeout, Defaults.Timeout, settings.MaxTimeout, time => $"{time.TotalSeconds} s"),
    };

    private static T Hold<T>(string option, T asked, T byDefault, T limit, Func<T, string> show)
        where T : IComparable<T>
    {
        if (asked.CompareTo(limit) <= 0)
        {
            return asked;
        }

        return asked.CompareTo(byDefault) == 0 ? limit : throw new CoterieException(
            ErrorCodes.LimitExceeded, $"The search asks for --{option} {show(asked)}, and the limit --max-{option} is {show(limit)}.");
    }
}
