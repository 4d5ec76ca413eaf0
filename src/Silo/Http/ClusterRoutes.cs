namespace Coterie.Silo.Http;

internal sealed record Health(string Status);

internal static class ClusterRoutes
{
    public static void MapClusterRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/v1/cluster", (CoterieClient coterie, CancellationToken cancellation) => coterie.GetClusterAsync(cancellation))
            .Needs(Access.Read).WithName("getCluster").WithSummary("The live silos and the work that they have done.");
        routes.MapGet("/health/live", () => new Health("live"))
            .Needs(Access.None).WithName("checkLive").WithSummary("Answers while the process runs.");
        routes.MapGet("/health/ready", CheckReady)
            .Needs(Access.None).WithName("checkReady").WithSummary("Answers 200 while the silo can take requests.");
    }

    internal static Health CheckReady(ISiloStatusOracle silo) =>
        silo.CurrentStatus == SiloStatus.Active ? new("ready") : throw new CoterieException(ErrorCodes.Unavailable, "The silo is not an active member of the cluster.");
}
