using System.Globalization;
using System.Text.Json;
using Coterie.Contracts.Options;
using Microsoft.OpenApi;

namespace Coterie.Silo.Http.Bodies;

/// <summary>The pieces from which the schemas of requests are made.</summary>
internal static class Schemas
{
    public static OpenApiSchema Typed(JsonSchemaType type, string description) => new() { Type = type, Description = description };

    public static OpenApiSchema ListOf(OpenApiSchema item, string? description = null) =>
        new() { Type = JsonSchemaType.Array, Items = item, Description = description };

    public static OpenApiSchema ObjectOf(Dictionary<string, IOpenApiSchema> fields, IEnumerable<string> required) =>
        new() { Type = JsonSchemaType.Object, Properties = fields, Required = required.ToHashSet(), AdditionalPropertiesAllowed = false };

    public static OpenApiSchema Of(OptionInfo option) => new()
    {
        Description = option.Declared.Help + (option.Kind == OptionKind.Seconds ? " In seconds." : ""),
        Type = option.Kind switch
        {
            OptionKind.Text => JsonSchemaType.String,
            OptionKind.Switch => JsonSchemaType.Boolean,
            OptionKind.Whole => JsonSchemaType.Integer,
            OptionKind.Names => JsonSchemaType.Array,
            _ => JsonSchemaType.Number,
        },
        Items = option.Kind == OptionKind.Names ? JsonNames.CreateSchema() : null,
        Default = option.Default is null ? null : JsonSerializer.SerializeToNode(option.Default),
        Enum = option.Declared.Choices is { } choices ? [.. choices] : null,
        MaxLength = option.Declared.MaxLength > 0 ? option.Declared.MaxLength : null,
        Minimum = Bound(option.Declared.AtLeast),
        Maximum = Bound(option.Declared.AtMost),
        ExclusiveMinimum = Bound(option.Declared.Above),
        ExclusiveMaximum = Bound(option.Declared.Below),
    };

    private static string? Bound(double value) => double.IsNaN(value) ? null : value.ToString(CultureInfo.InvariantCulture);
}
