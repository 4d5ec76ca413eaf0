using System.Text;
using Coterie.Grains.Callers;
using Coterie.Grains.Interfaces;

namespace Coterie.Silo.Http.Pipeline;

internal static class AccessControl
{
    public const string DashboardPath = "/dashboard";

    private const string Bearer = "Bearer ";

    /// <summary>A route that does not say what it needs, needs the key that allows everything.</summary>
    public static TBuilder Needs<TBuilder>(this TBuilder route, Access access)
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata(new Requirement(access));

    public static async Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        AccessKeys keys = context.RequestServices.GetRequiredService<AccessKeys>();
        if (keys.AreSet)
        {
            string? secret = BearerToken(context.Request) ?? DashboardPassword(context.Request);
            CallerContext.Set(keys.Demand(AccessNeededBy(context.GetEndpoint()), secret));
        }
        else if (IsForeign(context.Request, context.RequestServices.GetRequiredService<ServerSettings>()))
        {
            throw new CoterieException(
                ErrorCodes.Forbidden, "A server without a key refuses requests for other hosts and from other sites' pages.");
        }

        await next(context);
    }

    public static string Challenge(HttpRequest request) =>
        request.Path.StartsWithSegments(DashboardPath) ? "Basic realm=\"Coterie\"" : "Bearer";

    /// <summary>Any key may learn that a route does not exist.</summary>
    private static Access AccessNeededBy(Endpoint? endpoint) =>
        endpoint is RouteEndpoint route ? route.Metadata.GetMetadata<Requirement>()?.Access ?? Access.Write : Access.Read;

    private static string? BearerToken(HttpRequest request)
    {
        string header = request.Headers.Authorization.ToString();
        return header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) ? header[Bearer.Length..] : null;
    }

    /// <summary>
    /// A browser cannot be asked for a bearer token.
    /// It sends a password by itself, also for other sites' pages, so only the dashboard takes one.
    /// </summary>
    private static string? DashboardPassword(HttpRequest request)
    {
        string[] words = request.Headers.Authorization.ToString().Split(' ');
        if (!request.Path.StartsWithSegments(DashboardPath) || words is not ["Basic", _])
        {
            return null;
        }

        byte[] decoded = new byte[1024];
        return Convert.TryFromBase64String(words[1], decoded, out int length)
            ? Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2)[^1]
            : null;
    }

    /// <summary>Any page in a browser can send requests to localhost, directly or by pointing its own name there.</summary>
    private static bool IsForeign(HttpRequest request, ServerSettings settings) =>
        (!settings.AllowAnonymous && request.Host.HasValue && !Listeners.IsLoopback(request.Host.Host))
        || (request.Headers.Origin is [{ } origin, ..] && !origin.EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase))
        || IsFromAnotherSite(request);

    /// <summary>
    /// A browser sends no origin for an image, a script or a link, but it says where the request comes from. A link may
    /// open the page.
    /// </summary>
    private static bool IsFromAnotherSite(HttpRequest request)
    {
        bool opensPage = HttpMethods.IsGet(request.Method) && request.Path == "/" && request.Headers["Sec-Fetch-Dest"] == "document";
        return request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site", ..] && !opensPage;
    }

    internal sealed record Requirement(Access Access);
}
