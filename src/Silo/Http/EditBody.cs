using System.Runtime.InteropServices;
using System.Text.Json;
using Coterie.Contracts.Graphs;
using Coterie.Engine.Budget;
using Coterie.Formats;
using Coterie.Formats.Text;

namespace Coterie.Silo.Http;

/// <summary>Reads the body of an edit strictly, and says where it is wrong.</summary>
internal sealed class EditBody(Reservation memory, EngineSettings limits)
{
    private GraphEdit _edit = new();
    private long _changes;

    /// <summary>Reserves the memory for making the edit as it goes, so that none is read that could not then be made.</summary>
    public Task<GraphEdit> ReadAsync(HttpRequest request) => JsonBody.ReadAsync(request, memory, ReaderOf, Finish);

    private JsonBody.ListReader ReaderOf(string field) => field switch
    {
        "addEdges" => async body => _edit = _edit with { AddEdges = await ReadListAsync(body, field, ReadEdge, LengthOf) },
        "removeEdges" => async body => _edit = _edit with { RemoveEdges = await ReadListAsync(body, field, ReadEdge, LengthOf) },
        "addVertices" => async body => _edit = _edit with { AddVertices = await ReadListAsync(body, field, Requests.ReadName, LengthOf) },
        "removeVertices" => async body => _edit = _edit with { RemoveVertices = await ReadListAsync(body, field, Requests.ReadName, LengthOf) },
        _ => throw Requests.Invalid($"The field {SafeText.Quote(field)} is unknown; an edit has addEdges, removeEdges, addVertices and removeVertices."),
    };

    private GraphEdit Finish(JsonFields notLists) =>
        notLists.Keys.FirstOrDefault(field => notLists.Find(field) is not null) is { } wrong ? throw Requests.Invalid($"{wrong} must be an array.") : _edit;

    private async Task<T[]> ReadListAsync<T>(JsonBody body, string field, Func<JsonElement, T> read, Func<T, int> lengthOf)
    {
        List<T> items = [];
        while (await body.NextItemAsync() is { } item)
        {
            _changes++;
            if (_changes > limits.MaxEdit)
            {
                throw new CoterieException(ErrorCodes.LimitExceeded, $"The edit has more changes than the limit --max-edit of {limits.MaxEdit}.");
            }

            try
            {
                items.Add(read(item));
            }
            catch (CoterieException error)
            {
                throw Requests.Invalid($"{field}[{items.Count}]: {error.Message}");
            }

            await memory.GrowAsync(new EditSize(1, lengthOf(items[^1])).Memory);
        }

        return [.. items];
    }

    private static int LengthOf(string name) => name.Length;

    private static int LengthOf(Edge edge) => edge.Source.Length + edge.Target.Length;

    private static JsonElement? Field(JsonElement edge, string name) =>
        edge.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static Edge ReadEdge(JsonElement edge)
    {
        if (edge.ValueKind != JsonValueKind.Object || Field(edge, "source") is not { } source || Field(edge, "target") is not { } target)
        {
            throw Requests.Invalid("""An edge is an object with a source and a target, such as {"source":"a","target":"b","weight":2}.""");
        }

        foreach (JsonProperty field in edge.EnumerateObject())
        {
            if (!field.NameEquals("source") && !field.NameEquals("target") && !field.NameEquals("weight"))
            {
                throw Requests.Invalid($"The field {SafeText.Quote(field.Name)} is unknown; an edge has a source, a target and a weight.");
            }
        }

        return new(Requests.ReadName(source), Requests.ReadName(target), Field(edge, "weight") is { } weight ? ReadWeight(weight) : 1);
    }

    private static double ReadWeight(JsonElement weight) =>
        weight.ValueKind == JsonValueKind.Number && Numbers.TryParseWeight(JsonMarshal.GetRawUtf8Value(weight), out double value)
            ? value
            : throw Requests.Invalid($"A weight must be a finite positive number, not {SafeText.Shorten(weight.GetRawText(), 60)}.");
}
