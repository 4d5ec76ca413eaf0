using Coterie.Grains.Budget;
using Coterie.Grains.Pictures;
using Microsoft.OpenApi;

namespace Coterie.Silo.Http;

internal sealed record MapLevel(int Level, int Communities, double? Modularity);

/// <summary>What a picture of a job's result needs, in a size that does not grow with the graph.</summary>
/// <param name="Levels">All of them, or some hundreds with the first, the last and the one shown.</param>
/// <param name="Communities">The largest, without their members.</param>
internal sealed record CommunityMap(
    string Method, double Seconds, JobDetails Details, int Vertices, int Level, MapLevel[] Levels, Community[] Communities, Survey Survey);

/// <summary>The bounded reads that pictures are drawn from.</summary>
internal static class PictureRoutes
{
    private const int LevelsInEachPart = 160;
    private const int MostCentralMembers = 50;

    public static void MapPictureRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/v1/graphs/{name}/degrees", CountDegreesAsync)
            .Needs(Access.Read).WithName("countDegrees").WithSummary("How many vertices have each degree that occurs.").TakesQuery<VersionQuery>();
        routes.MapPost("/v1/graphs/{name}/subgraph", CutAsync)
            .Needs(Access.Read).WithName("getSubgraph").WithSummary("Some vertices with their edges and their fringe, or a dense piece of them.")
            .AddOpenApiOperationTransformer(async (operation, context, cancellation) => operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/json"] = new() { Schema = await context.GetOrCreateSchemaAsync(typeof(SubgraphBody), null, cancellation) },
                },
            });
        routes.MapGet("/v1/jobs/{id}/subgraph", CutResultAsync)
            .Needs(Access.Read).WithName("getJobSubgraph").WithSummary("A community or the graph, or a dense piece of it, with each vertex's communities.")
            .TakesQuery<JobSubgraphQuery>();
        routes.MapGet("/v1/jobs/{id}/map", MapAsync)
            .Needs(Access.Read).WithName("getJobMap").WithSummary("The largest communities, their strongest links, the levels and the dendrogram's top.")
            .TakesQuery<MapQuery>();
        routes.MapGet("/v1/reading-options", () => OptionSet.Of(typeof(ReadingOptions)).Options.Select(OptionDescription.Of))
            .Needs(Access.Read).WithName("listReadingOptions").WithSummary("The options of an import.");
    }

    internal static async Task<DegreeCount[]> CountDegreesAsync(string name, HttpContext context, CoterieClient coterie)
    {
        GraphInfo graph = (await context.ResolveAsync(coterie, name, context.Request.ReadQuery<VersionQuery>().Version)).Info;
        return await ReadAsync(context, coterie, (name, graph.Id, graph.Version), (grain, lease) => grain.CountDegreesAsync(lease));
    }

    internal static async Task<Subgraph> CutAsync(string name, HttpContext context, CoterieClient coterie)
    {
        Reservation memory = context.OpenMemory("The picture");
        SubgraphBody body = await SubgraphBody.ReadAsync(context.Request, memory);
        GraphInfo graph = (await context.ResolveAsync(coterie, name, body.Version)).Info;
        Subgraph cut = await ReadAsync(
            context, coterie, (name, graph.Id, graph.Version),
            (grain, lease) => grain.CutAsync(lease, body.Vertices, body.Seeds ?? [], body.Limit!.Value, body.Fringe!.Value));
        return Claim(memory, cut);
    }

    internal static async Task<Subgraph> CutResultAsync(string id, HttpContext context, CoterieClient coterie)
    {
        JobSubgraphQuery query = context.Request.ReadQuery<JobSubgraphQuery>();
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        int level = (await job.GetSummaryAsync(new() { Level = query.Level }, context.RequestAborted)).Level;
        Subgraph cut = await ReadAsync(
            context, coterie, VersionOf(job.Info),
            (grain, lease) => grain.CutResultAsync(lease, job.Id, level, query.Community, query.Around, query.Limit, query.Fringe));
        return Claim(context.OpenMemory("The picture"), cut);
    }

    internal static async Task<CommunityMap> MapAsync(string id, HttpContext context, CoterieClient coterie)
    {
        (MapQuery query, CancellationToken cancellation) = (context.Request.ReadQuery<MapQuery>(), context.RequestAborted);
        Job job = await coterie.GetJobAsync(id, cancellation);
        ResultOptions largest = new() { Level = query.Level, Members = false, MaxCommunities = query.Limit, MaxMembers = MostCentralMembers };
        JobSummary summary = await job.GetSummaryAsync(largest, cancellation);
        context.OpenMemory("The picture").Claim(Footprint.Of(summary));
        Survey survey = await ReadAsync(context, coterie, VersionOf(job.Info), (grain, lease) => grain.SurveyAsync(lease, job.Id, summary.Level, query.Limit));
        Graph graph = await coterie.GetGraphAsync(job.Info.Graph, job.Info.Version, cancellation);
        Community[] communities = await job.ReadCommunitiesAsync(largest, cancellation).ToArrayAsync(cancellation);
        return new(summary.Method, summary.Seconds, summary.Details, graph.Info.Vertices, summary.Level, ChooseLevels(summary), communities, survey);
    }

    private static Subgraph Claim(Reservation memory, Subgraph cut)
    {
        memory.Claim(cut.Vertices.Sum(vertex => Footprint.Of(vertex.Name)));
        return cut;
    }

    private static (string, Guid, int) VersionOf(JobInfo job) => (job.Graph, job.GraphId, job.Version);

    /// <summary>A dendrogram has a level for each vertex, and the coarsest matter most.</summary>
    private static MapLevel[] ChooseLevels(JobSummary summary)
    {
        int count = summary.Levels.Count, step = (count / LevelsInEachPart) + 1;
        return
        [
            .. Enumerable.Range(0, count)
                .Where(level => level % step == 0 || level >= count - LevelsInEachPart || level == summary.Level)
                .Select(level => new MapLevel(level, summary.Levels[level].Communities, summary.Levels[level].Modularity)),
        ];
    }

    /// <summary>A read is bounded, so it ends well within one term of its lease.</summary>
    private static Task<T> ReadAsync<T>(
        HttpContext context, CoterieClient coterie, (string Name, Guid Id, int Version) graph, Func<IPictureGrain, GraphLease, Task<T>> read) => Retry.RunAsync(
        async () => await read(coterie.Grains.GetGrain<IPictureGrain>(0), await coterie.GraphGrain(graph.Name).LeaseAsync(graph.Id, graph.Version)),
        context.RequestAborted);
}
