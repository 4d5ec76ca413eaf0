using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http;

internal static class KeyRoutes
{
    public static void MapKeyRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/v1/key", (ICoterie coterie, CancellationToken cancellation) => coterie.GetKeyAsync(cancellation))
            .Needs(Access.Read).WithName("getKey")
            .WithSummary("The caller's own key: its name, role, graphs and quotas.");
        routes.MapGet("/v1/usage", (ICoterie coterie, CancellationToken cancellation) => coterie.GetUsageAsync(cancellation))
            .Needs(Access.Read).WithName("getUsage")
            .WithSummary("What the caller's key has stored, and for an admin what every key has.");
    }
}
