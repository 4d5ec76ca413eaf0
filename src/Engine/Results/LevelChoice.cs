using Coterie.Algorithms.Global.Results;

namespace Coterie.Engine.Results;

/// <summary>Which levels of a result are shown. A reader's choice comes first, then the job's, and then the method's.</summary>
/// <param name="Level">The one that is shown, or with all levels the one that the summary is about.</param>
internal sealed record LevelChoice(int Level, bool IsAll)
{
    public static LevelChoice Of(ResultOptions options, JobMethod method, Grouping grouping)
    {
        Check(options.Level, options.AllLevels, method);
        return new(options.Level ?? method.Level ?? grouping.ChosenLevel, AsksForAll(options, method));
    }

    public static bool AsksForAll(ResultOptions options, JobMethod method) =>
        options.AllLevels || (options.Level is null && method.AllLevels);

    /// <summary>Refuses a job whose result could not be shown as it asks.</summary>
    public static void Check(JobMethod method) => Check(method.Level, method.AllLevels, method);

    private static void Check(int? level, bool allLevels, JobMethod method)
    {
        if (allLevels && level is not null)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, $"Level {level} and all levels contradict each other; ask for only one.");
        }

        if (allLevels && method is DendrogramMethod)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption,
                "A dendrogram has a level for each vertex, which is too many to list; ask for the format newick or linkage instead.");
        }
    }
}
