using Coterie.Formats.Attributes;
using Coterie.Formats.Tables;
using Coterie.Grains;
using Coterie.Grains.Budget;
using Coterie.Grains.Graphs;

namespace Coterie.Silo.Http;

internal sealed record VerticesQuery : VersionQuery
{
    [Option("Only the names that start with this.")]
    public string Prefix { get; init; } = "";

    [Option("The most names to return.", AtLeast = 1, AtMost = 1_000_000)]
    public int Limit { get; init; } = 1000;
}

internal sealed record ExportQuery : VersionQuery
{
    [Option("The file's format.", Choices = ["csv", "tsv", "edges", "gml", "graphml", "gexf", "pajek", "metis", "mtx", "dot", "json", "parquet"])]
    public string Format { get; init; } = "csv";
}

internal sealed record AttributesQuery : VersionQuery
{
    [Option("The table's format.", Choices = ["csv", "tsv", "jsonl"])]
    public string Format { get; init; } = "csv";
}

internal static class GraphRoutes
{
    public static void MapGraphRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/v1/graphs", (CoterieClient coterie, CancellationToken cancellation) => coterie.ListGraphsAsync(cancellation))
            .Needs(Access.Read).WithName("listGraphs").WithSummary("The latest version of each graph.");
        routes.MapPut("/v1/graphs/{name}", ImportAsync)
            .Needs(Access.Write).WithName("importGraph").WithSummary("Stores the body, a graph file, as the graph's next version.")
            .WithDescription($"With Accept: {ApiJson.LinesType}, the answer is lines of progress, then one with the graph or the error.")
            .TakesQuery<ReadingOptions>().Produces<GraphInfo>(StatusCodes.Status201Created).Produces<GraphInfo>();
        routes.MapPut("/v1/graphs/{name}/attributes", SetAttributesAsync)
            .Needs(Access.Write).WithName("setAttributes").WithSummary("Gives the vertices the attributes in the body, a table, as the graph's next version.")
            .WithDescription("It answers as an import does.").TakesQuery<AttributeOptions>().Produces<GraphInfo>();
        routes.MapGet("/v1/graphs/{name}/attributes", GetAttributesAsync)
            .Needs(Access.Read).WithName("getAttributes").WithSummary("Every vertex with its attributes, in name order.")
            .TakesQuery<AttributesQuery>().Produces<string>(contentType: "text/csv", additionalContentTypes: [ApiJson.LinesType]);
        routes.MapPost("/v1/graphs/{name}/edits", EditAsync)
            .Needs(Access.Write).WithName("editGraph").WithSummary("Adds and removes edges and vertices, as one new version.");
        routes.MapGet("/v1/graphs/{name}", GetAsync)
            .Needs(Access.Read).WithName("getGraph").WithSummary("A graph's size, degrees and notes.").TakesQuery<VersionQuery>();
        routes.MapDelete("/v1/graphs/{name}", DeleteAsync)
            .Needs(Access.Write).WithName("deleteGraph").WithSummary("Deletes all versions of a graph.").Produces(StatusCodes.Status204NoContent);
        routes.MapGet(
            "/v1/graphs/{name}/versions", (string name, CoterieClient coterie, CancellationToken cancellation) => coterie.ListVersionsAsync(name, cancellation))
            .Needs(Access.Read).WithName("listVersions").WithSummary("A graph's versions, oldest first.");
        routes.MapGet("/v1/graphs/{name}/vertices", ListVerticesAsync)
            .Needs(Access.Read).WithName("listVertices").WithSummary("Names of vertices, in name order.").TakesQuery<VerticesQuery>();
        routes.MapGet("/v1/graphs/{name}/export", ExportAsync)
            .Needs(Access.Read).WithName("exportGraph").WithSummary("The graph as a file.")
            .WithDescription("The header Coterie-Note says what the format cannot hold.")
            .TakesQuery<ExportQuery>().Produces<string>(
                contentType: "text/csv", additionalContentTypes: ["text/plain", "application/xml", "application/json", "application/vnd.apache.parquet"]);
    }

    internal static Task ImportAsync(string name, HttpContext context, CoterieClient coterie, EngineSettings limits, ServerSettings server) =>
        Uploads.StoreAsync<ReadingOptions>(coterie.ImportAsync, name, context, coterie, limits, server);

    internal static Task SetAttributesAsync(string name, HttpContext context, CoterieClient coterie, EngineSettings limits, ServerSettings server) =>
        Uploads.StoreAsync<AttributeOptions>(coterie.SetAttributesAsync, name, context, coterie, limits, server);

    internal static async Task GetAttributesAsync(string name, HttpContext context, CoterieClient coterie)
    {
        AttributesQuery query = context.Request.ReadQuery<AttributesQuery>();
        Graph graph = await context.ResolveAsync(coterie, name, query.Version);
        await context.OpenMemoryForPagesAsync("The table", graph.Info.Vertices);
        if (query.Format == "jsonl")
        {
            using JsonLines lines = new(context.Response);
            await lines.WriteAllAsync(graph.ReadAttributesAsync(context.RequestAborted), vertex => vertex);
            return;
        }

        LongAnswer answer = new(context.Response);
        RowWriter rows = answer.StartTable(query.Format);
        string[] titles = [.. graph.Info.Attributes.Select(attribute => attribute.Name)];
        rows.Row(["vertex", .. titles]);
        await foreach ((string vertex, IReadOnlyDictionary<string, object> values) in graph.ReadAttributesAsync(context.RequestAborted))
        {
            rows.Row([vertex, .. titles.Select(title => AttributeValue.Show(values.GetValueOrDefault(title, "")))]);
            await answer.SendIfFullAsync();
        }

        await answer.SendAsync();
    }

    internal static async Task<GraphInfo> EditAsync(string name, HttpContext context, CoterieClient coterie, EngineSettings limits, EditTickets tickets)
    {
        // A graph grain on this silo takes the memory over, and keeps it until the edit is made even if the caller goes away.
        Guid ticket = Guid.NewGuid();
        Reservation memory = tickets.Open();
        tickets.Deposit(ticket, memory);
        try
        {
            HttpRequest request = context.Request;
            GraphEdit edit = await new EditBody(memory, limits).ReadAsync(request);
            Graph graph = await coterie.EditAsync(name, edit, request.IdempotencyKey(), request.ReadPrecondition(), ticket, context.RequestAborted);
            context.Response.Headers.ETag = Requests.ETag(graph.Info);
            return graph.Info;
        }
        finally
        {
            tickets.Take(ticket)?.Dispose();
        }
    }

    internal static async Task<GraphInfo> GetAsync(string name, HttpContext context, CoterieClient coterie) =>
        (await context.ResolveAsync(coterie, name, context.Request.ReadQuery<VersionQuery>().Version)).Info;

    internal static async Task DeleteAsync(string name, HttpContext context, CoterieClient coterie)
    {
        await coterie.DeleteGraphAsync(name, context.Request.IdempotencyKey(), context.Request.ReadPrecondition(), context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    internal static async Task<IAsyncEnumerable<string>> ListVerticesAsync(string name, HttpContext context, CoterieClient coterie)
    {
        VerticesQuery query = context.Request.ReadQuery<VerticesQuery>();
        Graph graph = await context.ResolveAsync(coterie, name, query.Version);
        await context.OpenMemoryForPagesAsync("The list of names", Math.Min(query.Limit, graph.Info.Vertices));
        return await context.StartAsync(graph.ReadVerticesAsync(query.Prefix, context.RequestAborted).Take(query.Limit));
    }

    internal static async Task ExportAsync(string name, HttpContext context, CoterieClient coterie)
    {
        ExportQuery query = context.Request.ReadQuery<ExportQuery>();
        Graph graph = await context.ResolveAsync(coterie, name, query.Version);
        Reservation memory = await context.OpenMemoryForPagesAsync("The export", graph.Info.Vertices + graph.Info.Edges);
        await new GraphExport(context, memory, graph).WriteAsync(query.Format);
    }
}
