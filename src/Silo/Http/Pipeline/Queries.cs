using Coterie.Contracts.Options;
using Coterie.Formats;
using Microsoft.Extensions.Primitives;

namespace Coterie.Silo.Http.Pipeline;

/// <summary>Marks a route with the record that declares its query parameters.</summary>
internal sealed record QueryShape(Type Type);

internal record VersionQuery
{
    public const string Help = "The version to use. By default, the latest.";

    [Option(Help, AtLeast = 1)]
    public int? Version { get; init; }
}

/// <summary>Reads query strings strictly: whatever is unknown is an error.</summary>
internal static class Queries
{
    public static RouteHandlerBuilder TakesQuery<T>(this RouteHandlerBuilder route) => route.WithMetadata(new QueryShape(typeof(T)));

    /// <summary>Parses the query into the route's record. Pages for browsers are left alone, as links to them gain parameters.</summary>
    public static Task ParseAsync(HttpContext context, RequestDelegate next)
    {
        PathString path = context.Request.Path;
        bool isPage = path == "/" || path.StartsWithSegments(AccessControl.DashboardPath);
        if (!isPage && context.GetEndpoint() is RouteEndpoint route)
        {
            Type shape = route.Metadata.GetMetadata<QueryShape>()?.Type ?? typeof(NoQuery);
            context.Features.Set(new ParsedQuery(Parse(context.Request.Query, OptionSet.Of(shape))));
        }

        return next(context);
    }

    /// <typeparam name="T">The record that the route has declared with <see cref="TakesQuery"/>.</typeparam>
    public static T ReadQuery<T>(this HttpRequest request) => (T)request.HttpContext.Features.Get<ParsedQuery>()!.Value;

    private static object Parse(IQueryCollection given, OptionSet declared)
    {
        object query = declared.Create();
        foreach ((string name, StringValues values) in given)
        {
            OptionInfo option = declared.Find(name) ?? throw Unknown(name, declared);
            if (values is not [{ } value])
            {
                throw Problems.Invalid($"The query parameter {name} is given more than once.");
            }

            option.Set(query, value, name);
        }

        return query;
    }

    private static CoterieException Unknown(string name, OptionSet declared)
    {
        string known = declared.Options.Count == 0 ? "none" : string.Join(", ", declared.Options.Select(option => option.Name));
        return Problems.Invalid($"The query parameter {SafeText.Quote(name)} is unknown; this route takes {known}.");
    }

    private sealed record NoQuery;

    private sealed record ParsedQuery(object Value);
}
