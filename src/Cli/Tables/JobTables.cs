using System.Collections;
using Coterie.Cli.Output;
using Coterie.Contracts.Options;
using Coterie.Formats;
using static Coterie.Cli.Tables.TextTables;

namespace Coterie.Cli.Tables;

internal static class JobTables
{
    private const int MostLevels = 12;
    private const int RoomForCount = 32;

    /// <summary>A table shows what fits a screen or two, unless the user asks for more.</summary>
    public static ResultOptions Abridge(ResultOptions options) => options with
    {
        MaxCommunities = options.MaxCommunities ?? 50,
        MaxMembers = options.MaxMembers ?? (options.Vertex is null ? 40 : 10_000),
    };

    public static void WriteOne(Destination output, JobInfo job)
    {
        IEnumerable<string> options = Field.AllOf(job.Options with { Label = null })
            .Where(IsWorthMention)
            .Select(option => $", {Label(option.Name)} {Show(option.Value)}".TrimEnd());
        string[][] rows =
        [
            ["job", Show(job.Id)],
            ["label", Show(job.Label)],
            ["owner", Show(job.Owner)],
            ["graph", $"{Show(job.Graph)}, version {Show(job.Version)}"],
            ["method", Show(job.Method) + string.Concat(options)],
            ["state", StateOf(job)],
            ["created", Show(job.Created)],
            ["started", Show(job.Started)],
            ["finished", Show(job.Finished)],
            ["memory", $"about {Quantities.FormatBytes(job.Memory)} on each silo"],
            ["stored", ShowBytes(job.StoredBytes > 0 ? job.StoredBytes : null)],
            ["checkpoint", Show(job.Checkpoint)],
            ["resumes", Show(job.Resumes) + (job.ResumedFrom is null ? "" : $", last from {Show(job.ResumedFrom)}")],
            .. job.Notes.Select(note => new[] { "note", Show(note) }),
            ["error", Show(job.Error?.Message)],
        ];
        output.WriteRows([.. rows.Where(row => row[1] != "-")]);
    }

    public static void WriteMany(Destination output, IReadOnlyList<JobInfo> jobs) =>
        output.WriteRows([["id", "graph", "method", "created", "state", "stored", "owner", "label"], .. jobs.Select(RowOf)]);

    /// <param name="shown">The part of the result that was asked for.</param>
    /// <param name="job">The job's id, if a server keeps it.</param>
    public static void WriteResult(Destination output, JobResult result, ResultOptions shown, string? job)
    {
        bool hasAllLevels = result.Communities is [{ Level: not null }, ..];
        int count = hasAllLevels ? result.Levels.Sum(level => level.Communities) : result.Levels[result.Level].Communities;
        string onLevels = hasAllLevels ? $" on {SafeText.Count(result.Levels.Count, "level", "levels")}" : "";
        int listed = result.Communities.Count;
        string ofVertex = shown.Vertex is null ? "" : $"; {SafeText.Quote(shown.Vertex)} is in {listed} of them";
        string ofSide = result.Side is null ? "" : $", showing the side {SafeText.Quote(result.Side)}";
        output.WriteLine($"{SafeText.Count(count, "community", "communities")}{onLevels} by {Show(result.Method)}{ofSide}{ofVertex}");
        output.WriteLine();
        CommunityTable.Write(output, result.Communities, withFigures: shown.Figures || !shown.Members);

        // The count includes the communities that have no member on the side.
        if (shown.Vertex is null && count > listed && (result.Side is null || listed >= shown.MaxCommunities))
        {
            string bound = result.Side is null ? "" : "up to ";
            output.WriteLine($"and {bound}{count - listed:N0} more; -o FILE.csv or --format json gives them all");
        }

        List<string[]> rows = [];
        if (shown.Vertex is null && result.Unassigned.Count > 0)
        {
            string bound = result.Unassigned.Count == shown.MaxMembers ? "at least " : "";
            rows.Add(["unassigned", $"{bound}{result.Unassigned.Count:N0}: {FirstLine(result.Unassigned, LineWidth - RoomForCount)}"]);
        }

        if (result.Excluded is { } excluded)
        {
            rows.Add(["excluded vertices", Show(excluded)]);
        }

        rows.Add(["modularity", Show(result.Modularity)]);
        if (result.StandardModularity is { } standard && standard != result.Modularity)
        {
            rows.Add(["standard modularity", Show(standard)]);
        }

        rows.AddRange(Field.AllOf(result.Details).Select(detail => new[] { Label(detail.Name), ShowDetail(detail.Value!) }));
        rows.Add(["level", result.Levels.Count == 1 ? "0, the only one" : $"{result.Level} of {DescribeLevels(result.Levels)}"]);
        rows.Add(["seconds", Show(result.Seconds)]);
        if (job is not null)
        {
            rows.Add(["job", job]);
        }

        output.WriteLine();
        output.WriteRows(rows);
    }

    private static string[] RowOf(JobInfo job) =>
    [
        Show(job.Id), $"{Show(job.Graph)}@{job.Version}", Show(job.Method), Show(job.Created), StateOf(job),
        ShowBytes(job.StoredBytes), Show(job.Owner), Show(job.Label),
    ];

    /// <summary>Of the options that all methods share, only those that were chosen are.</summary>
    private static bool IsWorthMention(Field option)
    {
        OptionInfo? shared = OptionSet.Of(typeof(AutoPartition)).Find(option.Name);
        return option.Value is not (null or false) && (shared is null || !option.Value.Equals(shared.Default));
    }

    /// <summary>A detail with parts is one line, in which a list is only counted.</summary>
    private static string ShowDetail(object detail)
    {
        if (!Field.IsRecord(detail))
        {
            return Show(detail);
        }

        IEnumerable<string> parts = Field.AllOf(detail)
            .Where(part => part is not { Name: "omitted", Value: 0 })
            .Select(part => $"{Label(part.Name)} {Show(part.Value is IEnumerable list ? list.Cast<object>().Count() : part.Value)}");
        return string.Join(", ", parts);
    }

    private static string DescribeLevels(IReadOnlyList<LevelSummary> levels) => levels.Count > MostLevels
        ? $"0 to {levels.Count - 1}"
        : $"0 to {levels.Count - 1}, with {string.Join(" / ", levels.Select(level => Show(level.Communities)))} communities";

    private static string StateOf(JobInfo job) =>
        job.State == JobState.Running ? $"running, {job.Progress.Fraction * 100:F0}%: {Show(job.Progress.Phase)}" : Show(job.State);
}
