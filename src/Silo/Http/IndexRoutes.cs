using Coterie.Contracts.Graphs;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http;

internal static class IndexRoutes
{
    public static void MapIndexRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapPost("/v1/graphs/{name}/index", IndexAsync)
            .Needs(Access.Write).WithName("indexGraph")
            .WithSummary("Makes a version that has a community index of its own. The index is then built in the background.");
        routes.MapGet("/v1/graphs/{name}/index", GetStatusAsync)
            .Needs(Access.Read).WithName("getIndexStatus")
            .WithSummary("Whether a version has a community index, and how far its building is.")
            .TakesQuery<VersionQuery>();
    }

    internal static async Task<GraphInfo> IndexAsync(string name, HttpContext context, ICoterie coterie)
    {
        HttpRequest request = context.Request;
        Graph made = await coterie.IndexAsync(name, request.IdempotencyKey(), request.ReadPrecondition(), context.RequestAborted);
        context.Response.Headers.ETag = EntityTags.Of(made.Info);
        return made.Info;
    }

    /// <summary>The status changes while the version does not, so the answer has no tag.</summary>
    internal static async Task<IndexStatus> GetStatusAsync(string name, HttpContext context, ICoterie coterie)
    {
        Graph graph = await coterie.GetGraphAsync(name, context.Request.ReadQuery<VersionQuery>().Version, context.RequestAborted);
        context.Request.ReadPrecondition()?.Demand(graph.Info);
        return await graph.GetIndexStatusAsync(context.RequestAborted);
    }
}
