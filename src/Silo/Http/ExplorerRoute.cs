using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http;

internal static class ExplorerRoute
{
    /// <summary>The page holds no data, and needs no key, since it is what asks for one.</summary>
    public static void MapExplorer(this IEndpointRouteBuilder routes) =>
        routes.MapGet("/", ServeAsync).Needs(Access.None).ExcludeFromDescription();

    internal static Task ServeAsync(HttpContext context, ServerSettings settings)
    {
        HttpResponse response = context.Response;
        response.Headers.ContentSecurityPolicy = ExplorerPage.ServedPolicy;
        response.Headers.CacheControl = "no-cache";
        response.Headers["Referrer-Policy"] = "no-referrer";
        response.ContentType = ExplorerPage.IsBuilt ? "text/html; charset=utf-8" : "text/plain; charset=utf-8";
        string page = ExplorerPage.IsBuilt ? ExplorerPage.Serve(settings.AsksForKeys) : ExplorerPage.Missing + "\n";
        return response.WriteAsync(page, context.RequestAborted);
    }
}
