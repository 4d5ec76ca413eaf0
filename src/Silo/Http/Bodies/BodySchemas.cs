using Coterie.Contracts.Options;
using Microsoft.OpenApi;

namespace Coterie.Silo.Http.Bodies;

/// <summary>The OpenAPI schema of a <see cref="RequestBody"/>. One that names a method is a choice with a schema for each.</summary>
internal static class BodySchemas
{
    public static OpenApiSchema Of(BodyShape shape)
    {
        if (shape.Methods is not null)
        {
            return new() { OneOf = [.. shape.Methods.All.Select(method => OfMethod(shape, method))] };
        }

        Dictionary<string, IOpenApiSchema> fields = FieldsOf(shape, shape.FixedInline);
        if (shape.FixedInline is not null)
        {
            KeepReleasedTypes(fields.Values.Cast<OpenApiSchema>());
        }

        return Schemas.ObjectOf(fields, RequiredOf(shape));
    }

    private static OpenApiSchema OfMethod(BodyShape shape, OptionSet options)
    {
        MethodAttribute method = options.Method!;
        Dictionary<string, IOpenApiSchema> fields = FieldsOf(shape, options);
        fields[BodyShape.MethodField] = new OpenApiSchema { Type = JsonSchemaType.String, Enum = [method.Name] };
        OpenApiSchema schema =
            Schemas.ObjectOf(fields, method.IsDefault ? RequiredOf(shape) : [.. RequiredOf(shape), BodyShape.MethodField]);
        schema.Title = method.Name;
        schema.Description = method.Help;
        return schema;
    }

    private static Dictionary<string, IOpenApiSchema> FieldsOf(BodyShape shape, OptionSet? inline)
    {
        Dictionary<string, IOpenApiSchema> fields = [];
        foreach (BodyField field in shape.Fields.Where(field => inline is null || field.Kind.IsFor(inline)))
        {
            fields[field.Name] = field.Kind.CreateSchema();
        }

        foreach (OptionInfo option in (inline?.Options ?? []).Concat(shape.Options.Options))
        {
            fields[option.Name] = Schemas.Of(option);
        }

        return fields;
    }

    private static IEnumerable<string> RequiredOf(BodyShape shape) =>
        shape.Fields.Where(field => field.Kind.IsRequired).Select(field => field.Name);

    /// <summary>Release 0.1 has described a subgraph's fields as nullable and 32 bits wide, and generated clients depend on that.</summary>
    private static void KeepReleasedTypes(IEnumerable<OpenApiSchema> fields)
    {
        foreach (OpenApiSchema field in fields)
        {
            field.Format = field.Type == JsonSchemaType.Integer ? "int32" : null;
            field.Type |= JsonSchemaType.Null;
        }
    }
}
