using Coterie.Contracts.Json;
using Coterie.Contracts.Methods;
using Coterie.Engine.Budget;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Bodies;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http;

/// <summary>A search of a batch that failed.</summary>
internal sealed record FailedSearch(IReadOnlyList<string> Seeds, SearchError Error);

internal static class SearchRoutes
{
    private const int BytesOfChunks = 4 << 20;

    public static void MapSearchRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapPost("/v1/graphs/{name}/local", SearchAsync)
            .Needs(Access.Read).WithName("findCommunity")
            .WithSummary("The community of one set of seeds.")
            .TakesBody<SearchBody>();
        routes.MapPost("/v1/graphs/{name}/local/batch", BatchAsync)
            .Needs(Access.Read).WithName("findCommunities")
            .WithSummary("Many searches on one version.")
            .WithDescription(
                "A line for each search, in order: its result, or its seeds and an error. An error without seeds ends the batch early.")
            .TakesBody<BatchBody>()
            .Produces<SearchResult>(contentType: CoterieJson.LinesType);
        routes.MapGet("/v1/methods/local", () => MethodCatalog.Searches.All.Select(MethodDescription.Of))
            .Needs(Access.Read).WithName("listSearchMethods")
            .WithSummary("The search methods and their options.");
    }

    internal static async Task<SearchResult> SearchAsync(string name, HttpContext context, ICoterie coterie)
    {
        Reservation memory = context.OpenMemory("The search");
        SearchBody body = await context.ReadBodyAsync<SearchBody>(memory);
        Graph graph = await context.ResolveAsync(coterie, name, body.Version);
        SearchResult result = await graph.FindCommunityAsync(body.Seeds, body.Method, context.RequestAborted);
        memory.Claim(Footprint.Of(result));
        return result;
    }

    internal static async Task BatchAsync(
        string name, HttpContext context, ICoterie coterie, EngineSettings limits, ISiloStatusOracle silos)
    {
        Reservation memory = context.OpenMemory("The batch");
        BatchBody body = await context.ReadBodyAsync<BatchBody>(memory);
        Graph graph = await context.ResolveAsync(coterie, name, body.Version);

        // Beside its largest query, a batch holds a few chunks of queries, or a page of vertices.
        long bytesOfQueries = body.Queries?.Bytes ?? ((long)Footprint.BytesPerString * graph.Info.Vertices);
        await memory.GrowAsync(Math.Min(bytesOfQueries, BytesOfChunks));
        IAsyncEnumerable<SearchOutcome> outcomes = body.Queries is null
            ? graph.FindCommunityOfEachVertexAsync(body.Method, context.RequestAborted)
            : graph.FindCommunitiesAsync(body.Queries.Read(), body.Method, context.RequestAborted);
        long mostInFlight = 2L * Math.Max(1, silos.GetActiveSilos().Length) * limits.ThreadCount;
        long inFlight = Math.Min(body.Queries?.Count ?? graph.Info.Vertices, mostInFlight);
        using JsonLines lines = new(context.Response);
        await lines.WriteAllAsync(outcomes, Shape, Claim);

        // A query with too many seeds was cut short as it was read, so no silo's answer to it counts.
        object Shape(SearchOutcome outcome) => outcome.Seeds.Count > limits.MaxSeeds
            ? new FailedSearch(outcome.Seeds, new(ErrorCodes.LimitExceeded, limits.TooManySeeds().Message))
            : outcome.Result ?? (object)new FailedSearch(outcome.Seeds, outcome.Error!);

        // The answers that wait their turn cannot be seen from here, and are taken to be as large as this one.
        long Claim(SearchOutcome outcome)
        {
            long bytes = Footprint.Of(outcome);
            memory.ClaimPeak(bytes * inFlight);
            return bytes;
        }
    }
}
