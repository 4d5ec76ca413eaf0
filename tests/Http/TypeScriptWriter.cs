using System.Text;
using System.Text.Json.Nodes;

namespace Coterie.Tests.Http;

/// <summary>Writes the types of an OpenAPI document as TypeScript: one for each named schema, and the query of each operation.</summary>
internal static class TypeScriptWriter
{
    public static string Write(JsonNode document)
    {
        StringBuilder text = new("// Generated from /openapi/v1.json by tests/Http/ExplorerTypesTests.cs. Do not edit.\n");
        foreach ((string name, JsonNode? schema) in InOrder(document["components"]!["schemas"]!.AsObject()))
        {
            text.Append("\nexport type ").Append(name).Append(" = ").Append(TypeOf(schema, "")).Append(";\n");
        }

        JsonObject queries = [];
        foreach ((_, JsonNode? operation) in document["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject()))
        {
            JsonObject parameters = new(
                from parameter in ItemsOf(operation!["parameters"])
                where parameter["in"]!.ToString() == "query"
                select KeyValuePair.Create(parameter["name"]!.ToString(), (JsonNode?)parameter["schema"]!.DeepClone()));
            if (parameters.Count > 0)
            {
                queries[operation["operationId"]!.ToString()] = new JsonObject { ["type"] = "object", ["properties"] = parameters };
            }
        }

        string fields = FieldsOf(queries, [.. queries.Select(query => query.Key)], "");
        return text.Append("\nexport type Queries = ").Append(fields).Append(";\n").ToString();
    }

    private static IEnumerable<KeyValuePair<string, JsonNode?>> InOrder(JsonObject fields) =>
        fields.OrderBy(field => field.Key, StringComparer.Ordinal);

    /// <summary>A schema gives its types as a list, or a single one by itself.</summary>
    private static IEnumerable<JsonNode> ItemsOf(JsonNode? node) => node switch
    {
        null => [],
        JsonArray items => items.OfType<JsonNode>(),
        _ => [node],
    };

    private static string TypeOf(JsonNode? node, string indent)
    {
        if (node is not JsonObject schema)
        {
            return "unknown";
        }

        if (schema["$ref"] is { } reference)
        {
            return reference.ToString().Split('/')[^1];
        }

        IEnumerable<string> choices = schema["enum"] is { } values
            ? ItemsOf(values).Select(value => value.ToJsonString())
            : ItemsOf(schema["oneOf"] ?? schema["anyOf"]).Select(choice => TypeOf(choice, indent))
                .Concat(ItemsOf(schema["type"]).Select(type => TypeOf(type.ToString(), schema, indent)));
        return string.Join(" | ", choices.OrderBy(choice => choice == "null").DefaultIfEmpty("unknown"));
    }

    private static string TypeOf(string type, JsonObject schema, string indent) => type switch
    {
        "integer" => "number",
        "array" => ListOf(TypeOf(schema["items"], indent)),
        "object" when schema["properties"] is JsonObject fields =>
            FieldsOf(fields, [.. ItemsOf(schema["required"]).Select(name => name.ToString())], indent),
        "object" => $"Record<string, {TypeOf(schema["additionalProperties"], indent)}>",
        _ => type,
    };

    private static string ListOf(string item) => item.Contains('|') ? $"({item})[]" : $"{item}[]";

    private static string FieldsOf(JsonObject fields, string[] required, string indent)
    {
        string inner = indent + "  ";
        IEnumerable<string> lines = InOrder(fields)
            .Select(field => $"{inner}{field.Key}{(required.Contains(field.Key) ? "" : "?")}: {TypeOf(field.Value, inner)};\n");
        return $"{{\n{string.Concat(lines)}{indent}}}";
    }
}
