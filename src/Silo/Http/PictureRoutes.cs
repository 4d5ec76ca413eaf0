using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Bodies;
using Coterie.Silo.Http.Pipeline;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Coterie.Silo.Http;

internal sealed record PlotQuery
{
    [Option("The level to show. By default, the job's own.", AtLeast = 0)]
    public int? Level { get; init; }
}

/// <summary>The bounded reads that pictures are drawn from.</summary>
internal static class PictureRoutes
{
    public static void MapPictureRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/v1/graphs/{name}/degrees", CountDegreesAsync)
            .Needs(Access.Read).WithName("countDegrees")
            .WithSummary("How many vertices have each degree that occurs.")
            .TakesQuery<VersionQuery>();
        routes.MapPost("/v1/graphs/{name}/subgraph", CutAsync)
            .Needs(Access.Read).WithName("getSubgraph")
            .WithSummary("Some vertices with their edges and their fringe, or a dense piece of them.")
            .TakesBody<SubgraphBody>()
            .Produces<Subgraph>();
        routes.MapGet("/v1/jobs/{id}/subgraph", CutResultAsync)
            .Needs(Access.Read).WithName("getJobSubgraph")
            .WithSummary("A community or the graph, or a dense piece of it, with each vertex's communities.")
            .TakesQuery<JobSubgraphOptions>()
            .Produces<Subgraph>();
        routes.MapGet("/v1/jobs/{id}/map", MapAsync)
            .Needs(Access.Read).WithName("getJobMap")
            .WithSummary("The largest communities, their strongest links, the levels and the dendrogram's top.")
            .TakesQuery<MapOptions>();
        routes.MapGet("/v1/jobs/{id}/plot", PlotResultAsync)
            .Needs(Access.Read).WithName("plotJob")
            .WithSummary("A page that draws the result, and needs no server.")
            .TakesQuery<PlotQuery>()
            .Produces<string>(contentType: "text/html");
        routes.MapPost("/v1/graphs/{name}/local/plot", PlotSearchAsync)
            .Needs(Access.Read).WithName("plotCommunity")
            .WithSummary("A page that draws the community of one set of seeds, and needs no server.")
            .TakesBody<SearchBody>()
            .Produces<string>(contentType: "text/html");
        routes.MapGet("/v1/reading-options", () => OptionSet.Of(typeof(ReadingOptions)).Options.Select(OptionDescription.Of))
            .Needs(Access.Read).WithName("listReadingOptions")
            .WithSummary("The options of an import.");
        routes.MapGet("/v1/attribute-options", () => OptionSet.Of(typeof(AttributeOptions)).Options.Select(OptionDescription.Of))
            .Needs(Access.Read).WithName("listAttributeOptions")
            .WithSummary("The options for a table of attributes.");
    }

    internal static async Task<IReadOnlyList<DegreeCount>> CountDegreesAsync(string name, HttpContext context, ICoterie coterie)
    {
        Graph graph = await context.ResolveAsync(coterie, name, context.Request.ReadQuery<VersionQuery>().Version);
        return await graph.CountDegreesAsync(context.RequestAborted);
    }

    internal static async Task<IResult> CutAsync(string name, HttpContext context, ICoterie coterie)
    {
        Reservation memory = context.OpenMemory("The picture");
        SubgraphBody body = await context.ReadBodyAsync<SubgraphBody>(memory);
        Graph graph = await context.ResolveAsync(coterie, name, body.Version);
        return Answer(context, memory, await graph.GetSubgraphAsync(body.ToOptions(), context.RequestAborted));
    }

    internal static async Task<IResult> CutResultAsync(string id, HttpContext context, ICoterie coterie)
    {
        JobSubgraphOptions options = context.Request.ReadQuery<JobSubgraphOptions>();
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        return Answer(context, context.OpenMemory("The picture"), await job.GetSubgraphAsync(options, context.RequestAborted));
    }

    internal static async Task<CommunityMap> MapAsync(string id, HttpContext context, ICoterie coterie)
    {
        MapOptions options = context.Request.ReadQuery<MapOptions>();
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        return await job.GetMapAsync(options, context.RequestAborted);
    }

    internal static async Task PlotResultAsync(string id, HttpContext context, ICoterie coterie)
    {
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        string page = await PlotPages.OfJobAsync(job, context.Request.ReadQuery<PlotQuery>().Level, context.RequestAborted);
        await SendAsync(context, context.OpenMemory("The picture"), page);
    }

    internal static async Task PlotSearchAsync(string name, HttpContext context, ICoterie coterie)
    {
        Reservation memory = context.OpenMemory("The picture");
        SearchBody body = await context.ReadBodyAsync<SearchBody>(memory);
        Graph graph = await context.ResolveAsync(coterie, name, body.Version);
        SearchResult result = await graph.FindCommunityAsync(body.Seeds, body.Method, context.RequestAborted);
        memory.Claim(Footprint.Of(result));
        await SendAsync(context, memory, await PlotPages.OfSearchesAsync(graph, [result], total: 1, context.RequestAborted));
    }

    private static Task SendAsync(HttpContext context, Reservation memory, string page)
    {
        memory.Claim(Footprint.Of(page));
        context.Response.ContentType = "text/html; charset=utf-8";
        return context.Response.WriteAsync(page, context.RequestAborted);
    }

    private static JsonHttpResult<Subgraph> Answer(HttpContext context, Reservation memory, Subgraph cut)
    {
        memory.Claim(cut.Vertices.Sum(vertex => Footprint.Of(vertex.Name)));
        return EdgeTriples.AsPreferred(context, cut);
    }
}
