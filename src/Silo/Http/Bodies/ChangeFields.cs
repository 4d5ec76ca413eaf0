using System.Runtime.InteropServices;
using System.Text.Json;
using Coterie.Contracts.Graphs;
using Coterie.Formats;
using Coterie.Formats.Text;
using Coterie.Silo.Http.Pipeline;
using Microsoft.OpenApi;

namespace Coterie.Silo.Http.Bodies;

/// <summary>A list of an edit. It reserves the memory for making each change, so that none is read that could not be made.</summary>
internal abstract class ChangesFieldAttribute<TChange> : ListFieldAttribute
{
    public override string Complain(string field) => $"{field} must be an array.";

    public override async Task<object> ReadItemsAsync(JsonBody json, string field, BodyAllowance allowance)
    {
        List<TChange> changes = [];
        while (await json.NextItemAsync() is { } item)
        {
            allowance.CountChange();
            try
            {
                changes.Add(ReadChange(item));
            }
            catch (CoterieException error)
            {
                throw Problems.Invalid($"{field}[{changes.Count}]: {error.Message}");
            }

            await allowance.Memory.GrowAsync(new EditSize(1, CountCharacters(changes[^1])).Memory);
        }

        return changes.ToArray();
    }

    protected abstract TChange ReadChange(JsonElement item);

    protected abstract int CountCharacters(TChange change);
}

internal sealed class VertexChangesFieldAttribute : ChangesFieldAttribute<string>
{
    public override OpenApiSchema CreateSchema() => Schemas.ListOf(JsonNames.CreateSchema());

    protected override string ReadChange(JsonElement item) => JsonNames.Read(item);

    protected override int CountCharacters(string change) => change.Length;
}

internal sealed class EdgeChangesFieldAttribute : ChangesFieldAttribute<Edge>
{
    private const string Source = "source";
    private const string Target = "target";
    private const string Weight = "weight";

    public override OpenApiSchema CreateSchema()
    {
        Dictionary<string, IOpenApiSchema> fields = new()
        {
            [Source] = JsonNames.CreateSchema(),
            [Target] = JsonNames.CreateSchema(),
            [Weight] = Schemas.Typed(JsonSchemaType.Number, "1 if left out. In addEdges, 0 removes the edge."),
        };
        return Schemas.ListOf(Schemas.ObjectOf(fields, [Source, Target]));
    }

    protected override Edge ReadChange(JsonElement item)
    {
        if (item.ValueKind != JsonValueKind.Object || Find(item, Source) is not { } source || Find(item, Target) is not { } target)
        {
            throw Problems.Invalid("""An edge is an object with a source and a target, such as {"source":"a","target":"b","weight":2}.""");
        }

        foreach (JsonProperty field in item.EnumerateObject())
        {
            if (!field.NameEquals(Source) && !field.NameEquals(Target) && !field.NameEquals(Weight))
            {
                throw Problems.Invalid($"The field {SafeText.Quote(field.Name)} is unknown; an edge has a source, a target and a weight.");
            }
        }

        return new(JsonNames.Read(source), JsonNames.Read(target), Find(item, Weight) is { } weight ? ReadWeight(weight) : 1);
    }

    protected override int CountCharacters(Edge change) => change.Source.Length + change.Target.Length;

    private static JsonElement? Find(JsonElement edge, string field) =>
        edge.TryGetProperty(field, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static double ReadWeight(JsonElement weight) =>
        weight.ValueKind == JsonValueKind.Number && Numbers.TryParseWeight(JsonMarshal.GetRawUtf8Value(weight), out double value)
            ? value
            : throw Problems.Invalid($"A weight must be a finite positive number, not {SafeText.Shorten(weight.GetRawText(), 60)}.");
}
