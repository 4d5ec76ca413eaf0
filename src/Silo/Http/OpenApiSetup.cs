using Coterie.Contracts.Options;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Bodies;
using Coterie.Silo.Http.Pipeline;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Coterie.Silo.Http;

/// <summary>Adds to the OpenAPI document what the handlers' signatures do not show: queries, bodies, details and errors.</summary>
internal static class OpenApiSetup
{
    private const string KeyScheme = "key";

    public static IServiceCollection AddCoterieOpenApi(this IServiceCollection services) => services.AddOpenApi(openApi => openApi
        .AddOperationTransformer(DescribeOperationAsync)
        .AddDocumentTransformer(DescribeDocumentAsync)
        .AddSchemaTransformer(DescribeSchemaAsync));

    private static Task DescribeDocumentAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken stop)
    {
        document.Info = new() { Title = "Coterie", Version = "1", Description = "Community detection on stored graphs." };
        OpenApiSecurityScheme bearer = new() { Type = SecuritySchemeType.Http, Scheme = "bearer" };
        document.AddComponent<IOpenApiSecurityScheme>(KeyScheme, bearer);
        return Task.CompletedTask;
    }

    private static async Task DescribeSchemaAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken stop)
    {
        Type type = context.JsonTypeInfo.Type;
        if (type == typeof(SearchResult))
        {
            IEnumerable<Type> kinds = typeof(SearchDetails).Assembly.GetExportedTypes().Where(IsDetails);
            List<IOpenApiSchema> details = [];
            foreach (Type kind in kinds.OrderBy(kind => kind.Name, StringComparer.Ordinal))
            {
                details.Add(await context.GetOrCreateSchemaAsync(kind, null, stop));
            }

            schema.Properties!["details"] = new OpenApiSchema { Description = "The method's own figures.", AnyOf = details };
        }
        else if (type == typeof(JobInfo))
        {
            const string Help = "The method's options, as in the request that starts a job.";
            schema.Properties!["options"] = Schemas.Typed(JsonSchemaType.Object, Help);
        }
        else if (type == typeof(Retention))
        {
            foreach (OptionInfo option in OptionSet.Of(type).Options)
            {
                OpenApiSchema field = Schemas.Of(option);
                field.Type |= JsonSchemaType.Null;
                schema.Properties![option.Name] = field;
            }
        }
        else if (type == typeof(DendrogramJoin))
        {
            // The fields of a struct would count as optional.
            schema.Required = schema.Properties!.Keys.ToHashSet();
        }
        else if (context.JsonPropertyInfo?.DeclaringType == typeof(JobResult))
        {
            // Release 0.1 has described a result's lists as nullable, and generated clients depend on that.
            schema.Type |= JsonSchemaType.Null;
        }

        static bool IsDetails(Type kind) => kind.IsSubclassOf(typeof(SearchDetails));
    }

    private static async Task DescribeOperationAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken stop)
    {
        IList<object> metadata = context.Description.ActionDescriptor.EndpointMetadata;
        foreach (OptionInfo option in metadata.OfType<QueryShape>().SelectMany(shape => OptionSet.Of(shape.Type).Options))
        {
            AddParameter(operation, option.Name, ParameterLocation.Query, Schemas.Of(option));
        }

        Access needed = metadata.OfType<AccessControl.Requirement>().LastOrDefault()?.Access ?? Access.Write;
        if (needed is Access.Write or Access.Analyse)
        {
            OpenApiSchema key = Schemas.Typed(JsonSchemaType.String, "A repeat with the same key is not applied again.");
            AddParameter(operation, "Idempotency-Key", ParameterLocation.Header, key);
        }

        operation.Security = needed == Access.None ? null : [new() { [new(KeyScheme, context.Document)] = [] }];
        operation.RequestBody = metadata.Select(DescribeBody).SingleOrDefault(body => body is not null);
        context.Document!.AddComponent<IOpenApiSchema>(nameof(Problem), await context.GetOrCreateSchemaAsync(typeof(Problem), null, stop));
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "An error.",
            Content = Content(Problems.ContentType, new OpenApiSchemaReference(nameof(Problem), context.Document)),
        };
    }

    private static OpenApiRequestBody? DescribeBody(object metadata) => metadata switch
    {
        BodyShape shape => Body("application/json", BodySchemas.Of(shape)),
        Uploads.FileBody => Body("application/octet-stream", new() { Type = JsonSchemaType.String, Format = "binary" }),
        _ => null,
    };

    private static void AddParameter(OpenApiOperation operation, string name, ParameterLocation place, OpenApiSchema schema)
    {
        operation.Parameters ??= [];
        operation.Parameters.Add(new OpenApiParameter { Name = name, In = place, Description = schema.Description, Schema = schema });
    }

    private static Dictionary<string, OpenApiMediaType> Content(string type, IOpenApiSchema schema) =>
        new() { [type] = new() { Schema = schema } };

    private static OpenApiRequestBody Body(string type, OpenApiSchema schema) => new() { Required = true, Content = Content(type, schema) };
}
