namespace Coterie.Silo.Http;

internal static class AccessControl
{
    private const string Bearer = "Bearer ";

    /// <summary>A route that does not say what it needs, needs the key that allows everything.</summary>
    public static TBuilder Needs<TBuilder>(this TBuilder route, Access access)
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata(new Requirement(access));

    public static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        AccessKeys keys = context.RequestServices.GetRequiredService<AccessKeys>();
        if (keys.AreSet)
        {
            // Any key may learn that a route does not exist.
            Access needed = context.GetEndpoint() is RouteEndpoint route ? route.Metadata.GetMetadata<Requirement>()?.Access ?? Access.Write : Access.Read;
            string header = context.Request.Headers.Authorization.ToString();
            keys.Demand(needed, header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) ? header[Bearer.Length..] : null);
        }
        else if (IsForeign(context.Request, context.RequestServices.GetRequiredService<ServerSettings>()))
        {
            throw new CoterieException(ErrorCodes.Forbidden, "A server without a key refuses requests for other hosts and from other sites' pages.");
        }

        return next(context);
    }

    /// <summary>Any page in a browser can send requests to localhost, directly or by pointing its own name there.</summary>
    private static bool IsForeign(HttpRequest request, ServerSettings settings) =>
        (!settings.AllowAnonymous && request.Host.HasValue && !Listeners.IsLoopback(request.Host.Host))
        || (request.Headers.Origin is [{ } origin, ..] && !origin.EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase));

    internal sealed record Requirement(Access Access);
}
