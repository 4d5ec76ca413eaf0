using System.Text.Json;

namespace Coterie.Silo.Http;

/// <summary>The body of a search or a batch. The method's options sit beside its other fields.</summary>
/// <param name="Queries">Null for a search from each vertex.</param>
internal sealed record SearchBody(SearchMethod Method, int? Version, string[][]? Queries)
{
    public static SearchBody ReadSingle(JsonElement body) => Read(
        body,
        ["seeds"],
        () => body.TryGetProperty("seeds", out JsonElement seeds) ? [ReadSeeds(seeds)] : throw Requests.Invalid("The body needs seeds, a list of names."));

    public static SearchBody ReadBatch(JsonElement body) =>
        Read(body, ["queries", "eachVertex"], () => (Field(body, "queries"), Field(body, "eachVertex")) switch
    {
        (null, { ValueKind: JsonValueKind.True }) => null,
        ({ ValueKind: JsonValueKind.Array } queries, null or { ValueKind: JsonValueKind.False }) => [.. queries.EnumerateArray().Select(ReadSeeds)],
        _ => throw Requests.Invalid("The body needs either queries, a list of lists of names, or eachVertex: true."),
    });

    private static SearchBody Read(JsonElement body, string[] seedFields, Func<string[][]?> readQueries)
    {
        OptionSet method = MethodCatalog.Searches.Get(Field(body, "method")?.ToString());
        object options = method.Create();
        VersionQuery version = new();
        foreach (JsonProperty field in body.EnumerateObject().Where(field => field.Name != "method" && !seedFields.Contains(field.Name)))
        {
            if (field.Name == "version")
            {
                OptionSet.Of(typeof(VersionQuery)).Options[0].Set(version, field.Value);
            }
            else
            {
                MethodCatalog.Searches.GetOption(method, field.Name).Set(options, field.Value);
            }
        }

        return new((SearchMethod)options, version.Version, readQueries());
    }

    private static JsonElement? Field(JsonElement body, string name) =>
        body.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static string[] ReadSeeds(JsonElement seeds) =>
        seeds.ValueKind == JsonValueKind.Array
            ? [.. seeds.EnumerateArray().Select(Requests.ReadName)]
            : throw Requests.Invalid("The seeds of a search are a list of names, such as [\"1\"].");
}
