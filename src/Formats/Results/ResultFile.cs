using System.Text.Json;
using System.Text.RegularExpressions;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;
using Coterie.Formats.VertexTables;

namespace Coterie.Formats.Results;

/// <summary>Reads saved results: JSON, JSON Lines or CSV as Coterie writes them, or any <see cref="GroupFile"/>.</summary>
public static partial class ResultFile
{
    private const string LacksMembers = "it does not list all members; save results without --no-members and --max-members";

    public static void Read(InputFile file, IResultSink sink)
    {
        string first = FileStart.Of(file).Text;
        if (first[0] is '{' or '[' || first.Contains("\"members\":", StringComparison.Ordinal))
        {
            ReadJson(file, isArray: first[0] == '[', sink);
            return;
        }

        TableSample sample = TableSample.Take(file, null);
        if (sample.Body.Take(TableSample.MostTitleRows).FirstOrDefault(IsSearchHeader) is { } header)
        {
            ReadSearchTable(file, sample.Separator, header, sink);
        }
        else if (TableForReading().IsMatch(first))
        {
            throw file.Error("it is a table made for reading; save results with --format json, jsonl or csv");
        }
        else if (sample.Body is [{ Cells: ["community", "size", ..] }, ..])
        {
            throw file.Error(LacksMembers);
        }
        else
        {
            List<string> unassigned = [];
            GroupFile.Read(file, layout: null, unassigned).ForEach(sink.AddCommunity);
            sink.AddUnassigned(unassigned);
        }
    }

    private static void ReadJson(InputFile file, bool isArray, IResultSink sink)
    {
        using Stream text = file.OpenText();
        try
        {
            foreach (JsonElement result in ReadValues(text, isArray, new() { MaxDepth = file.Limits.Nesting, AllowTrailingCommas = true }))
            {
                Take(file, result, sink);
            }
        }
        catch (JsonException error)
        {
            throw file.ErrorAt((error.LineNumber ?? 0) + 1, "it is not valid JSON, or is cut short");
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw file.Error("it holds JSON that is neither a search's result, with seeds and members, nor a job's, with communities");
        }
    }

    private static IEnumerable<JsonElement> ReadValues(Stream text, bool isArray, JsonSerializerOptions options) =>
        JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(text, topLevelValues: !isArray, options).ToBlockingEnumerable();

    private static void Take(InputFile file, JsonElement result, IResultSink sink)
    {
        if (result.TryGetProperty("communities", out JsonElement communities))
        {
            foreach (JsonElement community in communities.EnumerateArray())
            {
                sink.AddCommunity(Members(community));
            }

            sink.AddUnassigned(result.TryGetProperty("unassigned", out JsonElement unassigned) ? Names(unassigned) : []);
        }
        else if (!result.TryGetProperty("seeds", out JsonElement seeds))
        {
            sink.AddCommunity(Members(result));
        }
        else
        {
            string[]? members = result.TryGetProperty("error", out _) ? null : Names(result.GetProperty("members"));
            sink.AddSearch(new(Names(seeds), members, members is [_, ..] && IsZero("internalEdges") && IsZero("boundaryEdges")));
        }

        string[] Members(JsonElement community)
        {
            bool hasSize = community.TryGetProperty("size", out JsonElement size);
            if (hasSize && (!community.TryGetProperty("members", out JsonElement listed) || listed.GetArrayLength() < size.GetDouble()))
            {
                throw file.Error(LacksMembers);
            }

            return Names(community.GetProperty("members"));
        }

        bool IsZero(string field) => result.TryGetProperty(field, out JsonElement count) && count.GetDouble() == 0;

        static string[] Names(JsonElement list) => [.. list.EnumerateArray().Select(name => name.ToString())];
    }

    private static bool IsSearchHeader(SampleRow row) => row.Cells.Count(cell => cell.ToLowerInvariant() is "search" or "seeds") == 2;

    private static void ReadSearchTable(InputFile file, byte separator, SampleRow header, IResultSink sink)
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
            sink.AddSearch(new(names, members?.ToArray(), noConductance && members?.Count == 1));
        }

        int Find(string title)
        {
            int column = Array.FindIndex(header.Cells, cell => cell.Equals(title, StringComparison.OrdinalIgnoreCase));
            return column >= 0 ? column : throw file.Error($"it has no column '{title}'");
        }
    }

    [GeneratedRegex(@"\A((No c|C)ommunity of |seeds  |[\d,]+ communit(y|ies) by )")]
    private static partial Regex TableForReading();
}
