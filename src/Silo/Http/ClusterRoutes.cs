using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Pipeline;
using Coterie.Silo.Membership;

namespace Coterie.Silo.Http;

internal sealed record Health(string Status);

internal static class ClusterRoutes
{
    public static void MapClusterRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/v1/cluster", (ICoterie coterie, CancellationToken cancellation) => coterie.GetClusterAsync(cancellation))
            .Needs(Access.Read).WithName("getCluster")
            .WithSummary("The live silos and the work that they have done.");
        routes.MapGet("/health/live", () => new Health("live"))
            .Needs(Access.None).WithName("checkLive")
            .WithSummary("Answers while the process runs.");
        routes.MapGet("/health/ready", CheckReady)
            .Needs(Access.None).WithName("checkReady")
            .WithSummary("Answers 200 while the silo is a member of the cluster and is not draining.");
    }

    internal static Health CheckReady(Readiness readiness) =>
        readiness.Obstacle is { } obstacle ? throw new CoterieException(ErrorCodes.Unavailable, obstacle) : new("ready");
}
