using Coterie.Engine.Budget;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Bodies;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http;

/// <summary>Pages of sorted tables. Those of vertices take a body, since names may be too long or too many for an address.</summary>
internal static class TableRoutes
{
    public static void MapTableRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapPost("/v1/graphs/{name}/vertex-table", ListVerticesAsync)
            .Needs(Access.Read).WithName("getVertexTable")
            .WithSummary("A sorted page of vertices with their attributes, chosen by name, by a part of it or by a condition.")
            .TakesBody<VertexTableBody>();
        routes.MapPost("/v1/jobs/{id}/vertex-table", ListResultVerticesAsync)
            .Needs(Access.Read).WithName("getJobVertexTable")
            .WithSummary("The same with their communities, or the ranked members of one.")
            .TakesBody<JobVertexTableBody>();
        routes.MapGet("/v1/jobs/{id}/community-table", ListCommunitiesAsync)
            .Needs(Access.Read).WithName("getJobCommunityTable")
            .WithSummary("A sorted page of a level's communities, or of the parts of one.")
            .TakesQuery<CommunityTableOptions>();
    }

    internal static async Task<VertexTable> ListVerticesAsync(string name, HttpContext context, ICoterie coterie)
    {
        Reservation memory = context.OpenMemory("The table");
        VertexTableBody body = await context.ReadBodyAsync<VertexTableBody>(memory);
        Graph graph = await context.ResolveAsync(coterie, name, body.Version);
        return await graph.GetVertexTableAsync(body.Choice with { Vertices = body.Vertices }, context.RequestAborted);
    }

    internal static async Task<VertexTable> ListResultVerticesAsync(string id, HttpContext context, ICoterie coterie)
    {
        Reservation memory = context.OpenMemory("The table");
        JobVertexTableBody body = await context.ReadBodyAsync<JobVertexTableBody>(memory);
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        return await job.GetVertexTableAsync(body.Choice with { Vertices = body.Vertices }, context.RequestAborted);
    }

    internal static async Task<CommunityListing> ListCommunitiesAsync(string id, HttpContext context, ICoterie coterie)
    {
        CommunityTableOptions options = context.Request.ReadQuery<CommunityTableOptions>();
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        return await job.GetCommunityTableAsync(options, context.RequestAborted);
    }
}
