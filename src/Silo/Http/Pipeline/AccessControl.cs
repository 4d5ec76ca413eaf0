using System.Text;
using Coterie.Contracts.Calls;
using Coterie.Engine.Hosting;
using Coterie.Engine.Services;
using Coterie.Grains.Callers;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Keys;
using Microsoft.AspNetCore.Http.Features;

namespace Coterie.Silo.Http.Pipeline;

internal static class AccessControl
{
    public const string DashboardPath = "/dashboard";
    public const string MetricsPath = "/metrics";

    private const string Bearer = "Bearer ";

    /// <summary>
    /// A route that does not say what it needs, needs a key that allows everything. The key must also be allowed to see the graph
    /// in the route's parameter <c>name</c>, and the jobs in <c>id</c> and <c>other</c>.
    /// </summary>
    public static TBuilder Needs<TBuilder>(this TBuilder route, Access access)
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata(new Requirement(access));

    /// <summary>Has a route audited that only reads.</summary>
    public static RouteHandlerBuilder IsExport(this RouteHandlerBuilder route) => route.WithMetadata(new ExportMark());

    /// <summary>The key that a request has been admitted with.</summary>
    public static KeyInfo Caller(this HttpContext context) => context.Features.GetRequiredFeature<Credential>().Key;

    public static async Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        // Any key may learn that a route does not exist.
        Endpoint? endpoint = context.GetEndpoint();
        Access needed = endpoint is RouteEndpoint ? endpoint.Metadata.GetMetadata<Requirement>()?.Access ?? Access.Admin : Access.Read;
        bool isAudited = needed is Access.Analyse or Access.Write || endpoint?.Metadata.GetMetadata<ExportMark>() is not null;
        bool isAdmitted = false;
        try
        {
            Credential? credential = await AdmitAsync(context, needed);
            isAdmitted = true;
            CallerContext.Set(credential?.Key ?? KeyInfo.Anyone);
            using CancellationTokenRegistration revocation = credential?.Revocation?.Token.Register(context.Abort) ?? default;
            await next(context);
        }
        catch (Exception error) when (isAudited || !isAdmitted)
        {
            Audit(context, error);
            throw;
        }

        if (isAudited)
        {
            Audit(context, failure: null);
        }
    }

    /// <summary>The jobs that a request's body names.</summary>
    public static Task DemandEarlierJobsAsync(this HttpContext context, JobMethod method) =>
        Retry.Transient.RunAsync(() => context.Caller().DemandEarlierJobsAsync(PeersOf(context), method), context.RequestAborted);

    public static string Challenge(HttpRequest request) =>
        request.Path.StartsWithSegments(DashboardPath) ? "Basic realm=\"Coterie\"" : "Bearer";

    private static IPeers PeersOf(HttpContext context) => context.RequestServices.GetRequiredService<EngineServices>().Context.Peers;

    /// <summary>Null for a route that needs no key.</summary>
    private static async ValueTask<Credential?> AdmitAsync(HttpContext context, Access needed)
    {
        HttpRequest request = context.Request;
        ServerSettings settings = context.RequestServices.GetRequiredService<ServerSettings>();
        if (!settings.AsksForKeys && IsForeign(request, settings))
        {
            throw new CoterieException(
                ErrorCodes.Forbidden, "A server without a key refuses requests for other hosts and from other sites' pages.");
        }

        if (needed == Access.None)
        {
            return null;
        }

        AccessKeys keys = context.RequestServices.GetRequiredService<AccessKeys>();
        Credential credential = keys.Identify(BearerToken(request) ?? DashboardPassword(request));
        context.Features.Set(credential);
        if (!credential.Key.SeesAllGraphs)
        {
            await DemandSightAsync(context, credential.Key, needed);
        }

        credential.Key.DemandRole(needed);
        return credential;
    }

    private static async Task DemandSightAsync(HttpContext context, KeyInfo key, Access needed)
    {
        HttpRequest request = context.Request;
        string? route = (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;
        if (needed == Access.Admin || route == MetricsPath)
        {
            key.DemandAllGraphs();
        }

        if (request.RouteValues["name"] is string graph)
        {
            key.DemandGraph(graph, creates: HttpMethods.IsPut(request.Method) && route == "/v1/graphs/{name}");
        }

        string? deletionKey = HttpMethods.IsDelete(request.Method) ? request.IdempotencyKey() : null;
        foreach (string job in new[] { request.RouteValues["id"], request.RouteValues["other"] }.OfType<string>())
        {
            await Retry.Transient.RunAsync(() => key.DemandJobAsync(PeersOf(context), job, deletionKey), context.RequestAborted);
        }
    }

    /// <summary>Somebody may have put a secret in a query. So that is shown only for a deletion, which has then understood it.</summary>
    private static void Audit(HttpContext context, Exception? failure)
    {
        HttpRequest request = context.Request;
        string query = failure is null && HttpMethods.IsDelete(request.Method) ? request.QueryString.ToUriComponent() : "";
        string made = context.Response.Headers.Location is [{ } location] ? $" {location}" : "";
        context.RequestServices.GetRequiredService<AuditLog>().Write(
            context.Features.Get<Credential>()?.Key,
            context.GetEndpoint()?.Metadata.GetMetadata<IEndpointNameMetadata>()?.EndpointName ?? "-",
            $"{request.Method} {request.Path.ToUriComponent()}{query}{made}",
            context.Connection.RemoteIpAddress?.ToString() ?? "-",
            failure);
    }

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

    private sealed record ExportMark;
}
