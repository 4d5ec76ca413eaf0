using System.Globalization;
using System.Text.Json;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;
using Coterie.Grains.Interfaces;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Coterie.Silo.Http;

/// <summary>Adds to the OpenAPI document what the handlers' signatures do not show: the declared options, the details and the errors.</summary>
internal static class OpenApiSetup
{
    public static IServiceCollection AddCoterieOpenApi(this IServiceCollection services) => services.AddOpenApi(openApi => openApi
        .AddOperationTransformer(DescribeOperationAsync)
        .AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "Coterie", Version = "1", Description = "Community detection on stored graphs." };
            document.AddComponent<IOpenApiSecurityScheme>("key", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            return Task.CompletedTask;
        })
        .AddSchemaTransformer(async (schema, context, cancellation) =>
        {
            if (context.JsonTypeInfo.Type == typeof(SearchResult))
            {
                IEnumerable<Type> kinds = typeof(SearchDetails).Assembly.GetExportedTypes().Where(type => type.IsSubclassOf(typeof(SearchDetails)));
                List<IOpenApiSchema> details = [];
                foreach (Type kind in kinds.OrderBy(type => type.Name, StringComparer.Ordinal))
                {
                    details.Add(await context.GetOrCreateSchemaAsync(kind, null, cancellation));
                }

                schema.Properties!["details"] = new OpenApiSchema { Description = "The method's own figures.", AnyOf = details };
            }
            else if (context.JsonTypeInfo.Type == typeof(JobInfo))
            {
                schema.Properties!["options"] = Typed(JsonSchemaType.Object, "The method's options, as in the request that starts a job.");
            }
        }));

    private static async Task DescribeOperationAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        IList<object> metadata = context.Description.ActionDescriptor.EndpointMetadata;
        foreach (OptionInfo option in metadata.OfType<QueryShape>().SelectMany(shape => OptionSet.Of(shape.Type).Options))
        {
            AddParameter(operation, option.Name, ParameterLocation.Query, SchemaOf(option));
        }

        Access needed = metadata.OfType<AccessControl.Requirement>().LastOrDefault()?.Access ?? Access.Write;
        if (needed == Access.Write)
        {
            AddParameter(
                operation, "Idempotency-Key", ParameterLocation.Header, Typed(JsonSchemaType.String, "A repeat with the same key is not applied again."));
        }

        operation.Security = needed == Access.None ? null : [new() { [new("key", context.Document)] = [] }];
        operation.RequestBody = operation.OperationId switch
        {
            "editGraph" => Body("application/json", Edit()),
            "importGraph" or "setAttributes" => Body("application/octet-stream", new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" }),
            "findCommunity" => BodyOf(MethodCatalog.Searches, new() { ["seeds"] = Seeds() }, "seeds"),
            "findCommunities" => BodyOf(MethodCatalog.Searches, new()
            {
                ["queries"] = ListOf(Seeds()),
                ["eachVertex"] = Typed(JsonSchemaType.Boolean, "Instead of queries, a search from each vertex."),
            }),
            "startJob" => BodyOf(MethodCatalog.Jobs, []),
            _ => null,
        };
        context.Document!.AddComponent<IOpenApiSchema>(nameof(Problem), await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancellation));
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "An error.",
            Content = Content(Problems.ContentType, new OpenApiSchemaReference(nameof(Problem), context.Document)),
        };
    }

    private static void AddParameter(OpenApiOperation operation, string name, ParameterLocation place, OpenApiSchema schema) =>
        (operation.Parameters ??= []).Add(new OpenApiParameter { Name = name, In = place, Description = schema.Description, Schema = schema });

    private static OpenApiSchema Typed(JsonSchemaType type, string description) => new() { Type = type, Description = description };

    private static OpenApiSchema Vertex() => Typed(JsonSchemaType.String | JsonSchemaType.Integer, "A vertex's name.");

    private static OpenApiSchema ListOf(OpenApiSchema item) => new() { Type = JsonSchemaType.Array, Items = item };

    private static OpenApiSchema Seeds() => new() { Type = JsonSchemaType.Array, MinItems = 1, Items = Vertex() };

    private static OpenApiSchema Fields(Dictionary<string, IOpenApiSchema> fields, params string[] required) =>
        new() { Type = JsonSchemaType.Object, Properties = fields, Required = required.ToHashSet(), AdditionalPropertiesAllowed = false };

    private static OpenApiSchema Edit()
    {
        OpenApiSchema weight = Typed(JsonSchemaType.Number, "1 if left out. 0 removes the edge.");
        OpenApiSchema edges = ListOf(Fields(new() { ["source"] = Vertex(), ["target"] = Vertex(), ["weight"] = weight }, "source", "target"));
        return Fields(new() { ["addEdges"] = edges, ["removeEdges"] = edges, ["addVertices"] = ListOf(Vertex()), ["removeVertices"] = ListOf(Vertex()) });
    }

    private static Dictionary<string, OpenApiMediaType> Content(string type, IOpenApiSchema schema) => new() { [type] = new() { Schema = schema } };

    private static OpenApiRequestBody Body(string type, IOpenApiSchema schema) => new() { Required = true, Content = Content(type, schema) };

    private static OpenApiRequestBody BodyOf(MethodCatalog methods, Dictionary<string, IOpenApiSchema> ownFields, params string[] required) =>
        Body("application/json", new OpenApiSchema { OneOf = [.. methods.All.Select(method => SchemaOf(method, ownFields, required))] });

    private static OpenApiSchema SchemaOf(OptionSet method, Dictionary<string, IOpenApiSchema> ownFields, string[] required)
    {
        Dictionary<string, IOpenApiSchema> fields =
            new(ownFields) { ["method"] = new OpenApiSchema { Type = JsonSchemaType.String, Enum = [method.Method!.Name] } };
        foreach (OptionInfo option in method.Options.Concat(OptionSet.Of(typeof(VersionQuery)).Options))
        {
            fields[option.Name] = SchemaOf(option);
        }

        OpenApiSchema schema = Fields(fields, method.Method.IsDefault ? required : [.. required, "method"]);
        (schema.Title, schema.Description) = (method.Method.Name, method.Method.Help);
        return schema;
    }

    private static OpenApiSchema SchemaOf(OptionInfo option) => new()
    {
        Description = option.Declared.Help + (option.Kind == OptionKind.Seconds ? " In seconds." : ""),
        Type = option.Kind switch
        {
            OptionKind.Text => JsonSchemaType.String,
            OptionKind.Switch => JsonSchemaType.Boolean,
            OptionKind.Whole => JsonSchemaType.Integer,
            _ => JsonSchemaType.Number,
        },
        Default = option.Default is null ? null : JsonSerializer.SerializeToNode(option.Default),
        Enum = option.Declared.Choices is { } choices ? [.. choices] : null,
        Minimum = Bound(option.Declared.AtLeast),
        Maximum = Bound(option.Declared.AtMost),
        ExclusiveMinimum = Bound(option.Declared.Above),
        ExclusiveMaximum = Bound(option.Declared.Below),
    };

    private static string? Bound(double value) => double.IsNaN(value) ? null : value.ToString(CultureInfo.InvariantCulture);
}
