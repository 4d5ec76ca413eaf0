using System.Text.Json;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Coterie.Formats;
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

    /// <summary>Holds every route to the query parameters that it declares. Pages for browsers are left alone, as links to them gain parameters.</summary>
    public static Task CheckQueryAsync(HttpContext context, RequestDelegate next)
    {
        PathString path = context.Request.Path;
        if (context.Request.QueryString.HasValue && context.GetEndpoint() is RouteEndpoint route
            && path != "/" && !path.StartsWithSegments(AccessControl.DashboardPath))
        {
            ReadQuery(context.Request, route.Metadata.GetMetadata<QueryShape>()?.Type ?? typeof(NoQuery));
        }

        return next(context);
    }

    public static T ReadQuery<T>(this HttpRequest request) => (T)ReadQuery(request, typeof(T));

    private static object ReadQuery(HttpRequest request, Type shape)
    {
        OptionSet declared = OptionSet.Of(shape);
        object query = declared.Create();
        foreach ((string name, StringValues values) in request.Query)
        {
            string known = declared.Options.Count == 0 ? "none" : string.Join(", ", declared.Options.Select(option => option.Name));
            OptionInfo option = declared.Find(name) ?? throw Invalid($"The query parameter {SafeText.Quote(name)} is unknown; this route takes {known}.");
            option.Set(query, values is [{ } value] ? value : throw Invalid($"The query parameter {name} is given more than once."), name);
        }

        return query;
    }

    /// <summary>Reads the names of the list that is open, and stops at the first that is too many.</summary>
    public static async Task<string[]> ReadNamesAsync(JsonBody body, Reservation memory, int most, Func<CoterieException> tooMany)
    {
        List<string> names = [];
        while (await body.NextItemAsync() is { } item)
        {
            names.Add(names.Count < most ? ReadName(item) : throw tooMany());
            await memory.GrowAsync(Footprint.Of(names[^1]));
        }

        return [.. names];
    }

    /// <summary>A vertex's name, which a request may give as an integer.</summary>
    public static string ReadName(JsonElement name) =>
        name.ValueKind == JsonValueKind.String || (name.ValueKind == JsonValueKind.Number && !name.GetRawText().AsSpan().ContainsAny(".eE"))
            ? name.ToString()
            : throw Invalid($"A vertex's name is a string or an integer, not {SafeText.Shorten(name.GetRawText(), 60)}.");

    /// <summary>Finds the version, and holds it to the request's <c>If-Match</c>.</summary>
    public static async Task<Graph> ResolveAsync(this HttpContext context, ICoterie coterie, string name, int? version)
    {
        Graph graph = await coterie.GetGraphAsync(name, version, context.RequestAborted);
        new Precondition(Tags(context.Request.Headers.IfMatch)).Demand(graph.Info);
        context.Response.Headers.ETag = EntityTags.Of(graph.Info);
        return graph;
    }

    public static Precondition ReadPrecondition(this HttpRequest request) => new(Tags(request.Headers.IfMatch), Tags(request.Headers.IfNoneMatch));

    /// <summary>Spares the upload of a write that is bound to fail. One with a key may be a repeat, which only the graph grain can tell.</summary>
    public static async Task CheckPreconditionEarlyAsync(this HttpRequest request, ICoterie coterie, string name)
    {
        if (request.IdempotencyKey() is null && request.ReadPrecondition() is not (null, null) and var precondition)
        {
            precondition.Demand(await FindLatestAsync(coterie, name, request.HttpContext.RequestAborted));
        }
    }

    private static async Task<GraphInfo?> FindLatestAsync(ICoterie coterie, string name, CancellationToken cancellation)
    {
        try
        {
            return (await coterie.GetGraphAsync(name, null, cancellation)).Info;
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.UnknownGraph)
        {
            return null;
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
