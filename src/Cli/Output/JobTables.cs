using System.Text.Json;
using Coterie.Contracts.Options;
using Coterie.Formats;
using static Coterie.Cli.Output.TextTables;

namespace Coterie.Cli.Output;

internal static class JobTables
{
    private const int MostLevels = 12;
    private const int RoomForCount = 32;

    /// <summary>A table shows what fits a screen or two, unless the user asks for more.</summary>
    public static ResultOptions Abridge(ResultOptions options) =>
        options with { MaxCommunities = options.MaxCommunities ?? 50, MaxMembers = options.MaxMembers ?? (options.Vertex is null ? 40 : 10_000) };

    public static void WriteOne(Destination output, JsonElement job)
    {
        // Of the options that all methods share, only those that were chosen are worth a mention.
        OptionSet shared = OptionSet.Of(typeof(AutoPartition));
        IEnumerable<string> options =
            from option in job.GetProperty("options").EnumerateObject()
            where option.Value.ValueKind is not (JsonValueKind.Null or JsonValueKind.False)
            where shared.Find(option.Name) is not { } common || common.Show(common.Default) != option.Value.ToString()
            select $", {Label(option.Name)} {Show(option.Value)}";
        string[][] rows =
        [
            ["job", Show(job, "id")],
            ["graph", $"{Show(job, "graph")}, version {Show(job, "version")}"],
            ["method", Show(job, "method") + string.Concat(options)],
            ["state", StateOf(job)],
            ["created", Time(job, "created")],
            ["started", Time(job, "started")],
            ["finished", Time(job, "finished")],
            ["memory", $"about {Quantities.FormatBytes(job.GetProperty("memory").GetInt64())} on each silo"],
            ["checkpoint", Show(job, "checkpoint")],
            ["resumes", Show(job, "resumes") + (Show(job, "resumedFrom") is not "-" and var phase ? $", last from {phase}" : "")],
            .. job.GetProperty("notes").EnumerateArray().Select(note => new[] { "note", Show(note) }),
            ["error", job.GetProperty("error") is { ValueKind: JsonValueKind.Object } error ? Show(error, "message") : "-"],
        ];
        output.WriteRows([.. rows.Where(row => row[1] != "-")]);
    }

    public static void WriteMany(Destination output, JsonElement jobs) => output.WriteRows(
    [
        ["id", "graph", "method", "created", "state"],
        .. jobs.EnumerateArray().Select(job =>
            new[] { Show(job, "id"), $"{Show(job, "graph")}@{job.GetProperty("version")}", Show(job, "method"), Time(job, "created"), StateOf(job) }),
    ]);

    /// <param name="shown">The part of the result that was asked for.</param>
    /// <param name="job">The job's id, if a server keeps it.</param>
    public static void WriteResult(Destination output, JsonElement result, ResultOptions shown, string? job)
    {
        string? vertex = shown.Vertex;
        (JsonElement levels, JsonElement communities) = (result.GetProperty("levels"), result.GetProperty("communities"));
        int level = result.GetProperty("level").GetInt32(), count = levels[level].GetProperty("communities").GetInt32();
        output.WriteLine($"{SafeText.Count(count, "community", "communities")} by {Show(result, "method")}" +
            (vertex is null ? "" : $"; {SafeText.Quote(vertex)} is in {communities.GetArrayLength()} of them"));
        output.WriteLine();
        CommunityTable.Write(output, [.. communities.EnumerateArray()]);
        if (vertex is null && count > communities.GetArrayLength())
        {
            output.WriteLine($"and {count - communities.GetArrayLength():N0} more; -o FILE.csv or --format json gives them all");
        }

        output.WriteLine();
        JsonElement unassigned = result.GetProperty("unassigned");
        string[]?[] rows =
        [
            vertex is null && unassigned.GetArrayLength() is > 0 and int listed
                ? ["unassigned", $"{(listed == shown.MaxMembers ? "at least " : "")}{listed:N0}: {FirstLine(unassigned, LineWidth - RoomForCount)}"]
                : null,
            ["modularity", Show(result, "modularity")],
            .. result.GetProperty("details").EnumerateObject().Select(detail => new[] { Label(detail.Name), ShowDetail(detail.Value) }),
            ["level", levels.GetArrayLength() == 1 ? "0, the only one" : $"{level} of {DescribeLevels(levels)}"],
            ["seconds", Show(result, "seconds")],
            job is null ? null : ["job", job],
        ];
        output.WriteRows([.. rows.OfType<string[]>()]);
    }

    /// <summary>A detail with parts is one line, in which a list is only counted.</summary>
    private static string ShowDetail(JsonElement detail) => detail.ValueKind != JsonValueKind.Object ? Show(detail) : string.Join(
        ", ",
        from part in detail.EnumerateObject()
        let value = part.Value.ValueKind == JsonValueKind.Array ? $"{part.Value.GetArrayLength():N0}" : Show(part.Value)
        where (part.Name, value) != ("omitted", "0")
        select $"{Label(part.Name)} {value}");

    private static string DescribeLevels(JsonElement levels) => levels.GetArrayLength() switch
    {
        > MostLevels and var count => $"0 to {count - 1}",
        var count => $"0 to {count - 1}, with {string.Join(" / ", levels.EnumerateArray().Select(level => Show(level, "communities")))} communities",
    };

    private static string StateOf(JsonElement job) => Show(job, "state") is var state && state != "running"
        ? state
        : $"{state}, {job.GetProperty("progress").GetProperty("fraction").GetDouble() * 100:F0}%: {Show(job.GetProperty("progress"), "phase")}";
}
