using System.Text.Json;
using Coterie.Formats;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;

namespace Coterie.Silo.Http;

/// <summary>Marks a route with the record that declares its query parameters.</summary>
internal sealed record QueryShape(Type Type);

/// <summary>Reads the parts of a request strictly: whatever is unknown is an error.</summary>
internal static class Requests
{
    public static CoterieException Invalid(string message) => new(ErrorCodes.InvalidRequest, message);

    public static RouteHandlerBuilder TakesQuery<T>(this RouteHandlerBuilder route) => route.WithMetadata(new QueryShape(typeof(T)));

    public static string? IdempotencyKey(this HttpRequest request) => request.Headers["Idempotency-Key"] is [{ } key, ..] ? key : null;

    public static T ReadQuery<T>(this HttpRequest request)
    {
        OptionSet declared = OptionSet.Of(typeof(T));
        object query = declared.Create();
        foreach ((string name, StringValues values) in request.Query)
        {
            string known = declared.Options.Count == 0 ? "none" : string.Join(", ", declared.Options.Select(option => option.Name));
            OptionInfo option = declared.Find(name) ?? throw Invalid($"The query parameter {SafeText.Quote(name)} is unknown; this route takes {known}.");
            option.Set(query, values is [{ } value] ? value : throw Invalid($"The query parameter {name} is given more than once."), name);
        }

        return (T)query;
    }

    public static async Task<T> ReadJsonAsync<T>(this HttpRequest request, Func<JsonElement, T> read)
    {
        request.ReadQuery<NoQuery>();
        if (!request.HttpContext.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody)
        {
            throw Invalid("The request has no body; send a JSON object, which is {} if all defaults will do.");
        }

        int limit = request.HttpContext.RequestServices.GetRequiredService<ServerSettings>().MaxRequest;
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit;
        try
        {
            using JsonDocument body =
                await JsonDocument.ParseAsync(request.Body, new() { AllowDuplicateProperties = false }, request.HttpContext.RequestAborted);
            return body.RootElement.ValueKind == JsonValueKind.Object ? read(body.RootElement) : throw Invalid("The body must be a JSON object.");
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new CoterieException(ErrorCodes.LimitExceeded, $"The request is larger than the limit --max-request of {Quantities.FormatBytes(limit)}.");
        }
        catch (JsonException error)
        {
            string place = error.LineNumber is { } line ? $" at line {line + 1}, byte {error.BytePositionInLine + 1}" : "";
            throw Invalid($"The body is not valid JSON{place}: {SafeText.Shorten(error.Message.Split(". ")[0].TrimEnd('.'), 200)}.");
        }
        catch (InvalidOperationException)
        {
            throw Invalid("The body has a string that is not valid Unicode.");
        }
    }

    /// <summary>A vertex's name, which a request may give as an integer.</summary>
    public static string ReadName(JsonElement name) =>
        name.ValueKind == JsonValueKind.String || (name.ValueKind == JsonValueKind.Number && !name.GetRawText().AsSpan().ContainsAny(".eE"))
            ? name.ToString()
            : throw Invalid($"A vertex's name is a string or an integer, not {SafeText.Shorten(name.GetRawText(), 60)}.");

    public static string ETag(GraphInfo graph) => Precondition.TagOf(graph.Id, graph.Version, graph.Created);

    /// <summary>Finds the version, and holds it to the request's <c>If-Match</c>.</summary>
    public static async Task<Graph> ResolveAsync(this HttpContext context, CoterieClient coterie, string name, int? version)
    {
        Graph graph = await coterie.GetGraphAsync(name, version, context.RequestAborted);
        new Precondition(Tags(context.Request.Headers.IfMatch)).Demand(graph.Info);
        context.Response.Headers.ETag = ETag(graph.Info);
        return graph;
    }

    public static Precondition ReadPrecondition(this HttpRequest request) => new(Tags(request.Headers.IfMatch), Tags(request.Headers.IfNoneMatch));

    /// <summary>Spares the upload of a write that is bound to fail. One with a key may be a repeat, which only the graph grain can tell.</summary>
    public static async Task CheckPreconditionEarlyAsync(this HttpRequest request, CoterieClient coterie, string name)
    {
        if (request.IdempotencyKey() is null && request.ReadPrecondition() is not (null, null) and var precondition)
        {
            GraphInfo[] versions = await Retry.RunAsync(coterie.GraphGrain(name).ListVersionsAsync, request.HttpContext.RequestAborted);
            precondition.Demand(versions.LastOrDefault());
        }
    }

    private static string[]? Tags(StringValues header) => header.Count == 0 ? null : header.ToString().Split(',', StringSplitOptions.TrimEntries);
}

internal sealed record NoQuery;

internal record VersionQuery
{
    [Option("The version to use. By default, the latest.", AtLeast = 1)]
    public int? Version { get; init; }
}
