using System.Text.RegularExpressions;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;
using Coterie.Formats.VertexTables;

namespace Coterie.Formats.Results;

/// <summary>Reads saved results: JSON, JSON Lines or CSV as Coterie writes them, or any <see cref="GroupFile"/>.</summary>
public static partial class ResultFile
{
    /// <summary>Reads searches or communities, whichever the file holds.</summary>
    public static void Read(InputFile file, IResultSink sink, ResultReading? reading = null)
    {
        SavedLevel saved = ReadLevel(file, reading ?? new(), sink.AddSearch);
        foreach (SavedGroup community in saved.Communities)
        {
            sink.AddCommunity(community.Members);
        }

        sink.AddUnassigned(saved.Unassigned);
    }

    /// <summary>Reads the communities of a whole graph, and refuses searches.</summary>
    public static SavedLevel ReadCommunities(InputFile file, ResultReading reading)
    {
        SavedLevel saved = ReadLevel(file, reading, _ => throw file.Error("it holds searches, and not the communities of a whole graph"));
        bool hasVertices = saved.Communities.Any(community => community.Members.Count > 0) || saved.Unassigned.Count > 0;
        return hasVertices && (saved.Communities.Count > 0 || !reading.IsTruth) ? saved : throw file.Error("it has no groups");
    }

    private static SavedLevel ReadLevel(InputFile file, ResultReading reading, Action<SavedSearch> addSearch) =>
        ReadAllLevels(file, reading, addSearch).Choose(file, reading);

    private static SavedLevel ReadAllLevels(InputFile file, ResultReading reading, Action<SavedSearch> addSearch)
    {
        if (reading.Layout is not null)
        {
            return ReadGroups(file, reading);
        }

        string first = FileStart.Of(file).Text;
        Match json = StartOfJson().Match(first);
        if (json.Success || first.Contains("\"members\":", StringComparison.Ordinal))
        {
            return new ResultJson(file, addSearch).Read(isArray: first[json.Groups["value"].Index] == '[');
        }

        if (TableForReading().IsMatch(first))
        {
            throw file.Error("it is a table made for reading; save results with --format json, jsonl or csv");
        }

        TableSample sample = TableSample.Take(file, null);
        if (sample.Body.Take(TableSample.MostTitleRows).FirstOrDefault(IsSearchHeader) is { } header)
        {
            ReadSearchTable(file, sample.Separator, header, addSearch);
            return new(Level: null, [], []);
        }

        bool listsSizes = sample.Body is [{ Cells: ["community", "size", ..] and var titles }, ..] && !NamesVertices(titles);
        return listsSizes ? throw file.Error(ResultJson.LacksMembers) : ReadGroups(file, reading);
    }

    /// <summary>In a table of communities, the column <c>name</c> has their own names.</summary>
    private static bool NamesVertices(string[] titles) => titles.Any(title => title != "name" && HeaderWords.MeansVertex(title));

    private static SavedLevel ReadGroups(InputFile file, ResultReading reading)
    {
        (List<SavedGroup> groups, List<string> ungrouped) = GroupFile.ReadAll(file, reading.Layout, reading.IsTruth);
        return new(Level: null, groups, ungrouped);
    }

    private static bool IsSearchHeader(SampleRow row) => row.Cells.Count(cell => cell.ToLowerInvariant() is "search" or "seeds") == 2;

    private static void ReadSearchTable(InputFile file, byte separator, SampleRow header, Action<SavedSearch> addSearch)
    {
        using RowReader row = new(file, separator);
        int search = Find("search");
        int seeds = Find("seeds");
        int vertex = Find("vertex");
        int status = Find("status");
        int conductance = Find("conductance");
        OrderedDictionary<string, (string[] Seeds, List<string>? Members, bool NoEdges)> searches = [];
        while (row.Next())
        {
            if (row.Line <= header.Line || row[seeds].IsEmpty)
            {
                continue;
            }

            bool failed = row.Text(status) == "error";
            searches.TryAdd(row.Text(search), (row.Text(seeds).Split('\t'), failed ? null : [], row[conductance].IsEmpty));
            if (!row[vertex].IsEmpty)
            {
                searches[row.Text(search)].Members?.Add(row.Text(vertex));
            }
        }

        foreach ((string[] names, List<string>? members, bool noConductance) in searches.Values)
        {
            addSearch(new(names, members?.ToArray(), noConductance && members?.Count == 1));
        }

        int Find(string title)
        {
            int column = Array.FindIndex(header.Cells, cell => cell.Equals(title, StringComparison.OrdinalIgnoreCase));
            return column >= 0 ? column : throw file.Error($"it has no column '{title}'");
        }
    }

    /// <summary>A bracket alone is not enough, since a name such as {3F2504E0} or [admin] may start a table.</summary>
    [GeneratedRegex("""\A((//|```).*\n)*(?<value>\{\s*["}]|\[\s*([\[\]{"]|\d+\s*,))""")]
    private static partial Regex StartOfJson();

    [GeneratedRegex(@"\A((No c|C)ommunity of |seeds  |[\d,]+ communit(y|ies) by )")]
    private static partial Regex TableForReading();
}
