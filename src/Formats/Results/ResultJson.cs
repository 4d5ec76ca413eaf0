using System.Text.Json;
using Coterie.Formats.VertexTables;

namespace Coterie.Formats.Results;

/// <summary>Reads results in JSON or JSON Lines: a job's, its communities one by one, searches, or plain lists of names.</summary>
internal sealed class ResultJson(InputFile file, Action<SavedSearch> addSearch)
{
    public const string LacksMembers = "it does not list all members; save results without --no-members and --max-members";

    private readonly List<SavedGroup> _communities = [];
    private readonly List<string> _unassigned = [];
    private readonly JsonSerializerOptions _options =
        new() { MaxDepth = file.Limits.Nesting, AllowTrailingCommas = true, ReadCommentHandling = JsonCommentHandling.Skip };
    private int? _level;

    public SavedLevel Read(bool isArray)
    {
        using Stream text = file.OpenText();
        try
        {
            IAsyncEnumerable<JsonElement> values =
                JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(text, topLevelValues: !isArray, _options);
            foreach (JsonElement value in values.ToBlockingEnumerable())
            {
                Take(value);
            }
        }
        catch (JsonException error)
        {
            throw file.ErrorAt((error.LineNumber ?? 0) + 1, "it is not valid JSON, or is cut short");
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw file.Error(
                "it holds JSON that is neither a search's result, with seeds and members, nor a job's, with communities, " +
                "nor a list of lists of names");
        }

        return new(_level, _communities, _unassigned);
    }

    private static JsonElement? Find(JsonElement owner, string field) =>
        owner.TryGetProperty(field, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static SavedSearch ToSearch(JsonElement search, string[] seeds, string[]? members)
    {
        return new(seeds, members, members is [_, ..] && IsZero("internalEdges") && IsZero("boundaryEdges"));

        bool IsZero(string field) => Find(search, field)?.GetDouble() == 0;
    }

    private void Take(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            TakeCommunity(value);
        }
        else if (Find(value, "communities") is { } communities)
        {
            TakeJob(value, communities);
        }
        else if (Find(value, "seeds") is { } seeds)
        {
            string[]? members = Find(value, "error") is null ? [.. Names(value.GetProperty("members"))] : null;
            addSearch(ToSearch(value, [.. Names(seeds)], members));
        }
        else
        {
            TakeCommunity(value);
        }
    }

    private void TakeJob(JsonElement job, JsonElement communities)
    {
        _level = FindNumber(job, "level");
        foreach (JsonElement community in communities.EnumerateArray())
        {
            TakeCommunity(community);
        }

        if (Find(job, "unassigned") is { } unassigned)
        {
            _unassigned.AddRange(Names(unassigned));
        }
    }

    private void TakeCommunity(JsonElement community)
    {
        if (community.ValueKind == JsonValueKind.Array)
        {
            _communities.Add(new(Label: null, Names(community)));
            return;
        }

        if (FindNumber(community, "size") > (Find(community, "members")?.GetArrayLength() ?? -1))
        {
            throw file.Error(LacksMembers);
        }

        List<string> members = Names(community.GetProperty("members"));
        _communities.Add(new(Find(community, "id")?.ToString(), members, FindNumber(community, "level")));
    }

    private int? FindNumber(JsonElement owner, string field)
    {
        if (Find(owner, field)?.ToString() is not { } text)
        {
            return null;
        }

        return SavedGroup.TryParseNumber(text, out int number)
            ? number
            : throw file.Error($"it has a {field} of {SafeText.Quote(text)}, which is not a whole number");
    }

    private List<string> Names(JsonElement list) => [.. list.EnumerateArray().Select(Name)];

    private string Name(JsonElement name) => name.ValueKind is JsonValueKind.String or JsonValueKind.Number
        ? name.ToString()
        : throw file.Error($"it has {SafeText.Quote(name.GetRawText())} where the name of a vertex belongs");
}
