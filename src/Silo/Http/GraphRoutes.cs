using Coterie.Client.Grains;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Json;
using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Coterie.Engine.Edits;
using Coterie.Engine.Services;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Bodies;
using Coterie.Silo.Http.Pipeline;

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
    [Option("The file's format.", ChoicesFrom = "Coterie.Engine.Export.ExportFormats.Graphs, Coterie.Engine")]
    public string Format { get; init; } = "csv";

    [Option(ExportHelp.Verbatim)]
    public bool Verbatim { get; init; }
}

internal sealed record AttributesQuery : VersionQuery
{
    [Option("The table's format.", ChoicesFrom = "Coterie.Engine.Export.ExportFormats.Attributes, Coterie.Engine")]
    public string Format { get; init; } = "csv";

    [Option(ExportHelp.Verbatim)]
    public bool Verbatim { get; init; }
}

internal static class GraphRoutes
{
    public static void MapGraphRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/v1/graphs", ListAsync)
            .Needs(Access.Read).WithName("listGraphs")
            .WithSummary("The latest version of each graph.")
            .WithDescription(Paging.Help)
            .TakesQuery<GraphFilter>();
        routes.MapPut("/v1/graphs/{name}", ImportAsync)
            .Needs(Access.Write).WithName("importGraph")
            .WithSummary("Stores the body, a graph file, as the graph's next version.")
            .WithDescription(
                $"With Accept: {CoterieJson.LinesType}, the answer is lines of progress, then one with the graph or the error.")
            .TakesQuery<ReadingOptions>().TakesFile()
            .Produces<GraphInfo>(StatusCodes.Status201Created)
            .Produces<GraphInfo>();
        routes.MapPost("/v1/graphs/{name}/append", AppendAsync)
            .Needs(Access.Write).WithName("appendRows")
            .WithSummary("Adds the rows in the body, a table, to the graph, and drops those that have left its window.")
            .WithDescription("The table is read as the graph's file was, but for what the parameters say. It answers as an import does.")
            .TakesQuery<ReadingOptions>().TakesFile()
            .Produces<GraphInfo>();
        routes.MapPost("/v1/previews", Uploads.PreviewAsync)
            .Needs(Access.Write).WithName("previewFile")
            .WithSummary("Says how the body, a graph file or the first lines of one, would be read. Nothing is stored.")
            .TakesQuery<ReadingOptions>().TakesFile();
        routes.MapPut("/v1/graphs/{name}/attributes", SetAttributesAsync)
            .Needs(Access.Write).WithName("setAttributes")
            .WithSummary("Gives the vertices the attributes in the body, a table, as the graph's next version.")
            .WithDescription("It answers as an import does.")
            .TakesQuery<AttributeOptions>().TakesFile()
            .Produces<GraphInfo>();
        routes.MapGet("/v1/graphs/{name}/attributes", GetAttributesAsync)
            .Needs(Access.Read).IsExport().WithName("getAttributes")
            .WithSummary("Every vertex with its attributes, in name order.")
            .TakesQuery<AttributesQuery>()
            .Produces<string>(contentType: "text/csv", additionalContentTypes: [CoterieJson.LinesType]);
        routes.MapPost("/v1/graphs/{name}/edits", EditAsync)
            .Needs(Access.Write).WithName("editGraph")
            .WithSummary("Adds and removes edges and vertices, as one new version.")
            .TakesBody<EditBody>();
        routes.MapGet("/v1/graphs/{name}", GetAsync)
            .Needs(Access.Read).WithName("getGraph")
            .WithSummary("A graph's size, degrees and notes.")
            .TakesQuery<VersionQuery>();
        routes.MapDelete("/v1/graphs/{name}", DeleteAsync)
            .Needs(Access.Write).WithName("deleteGraph")
            .WithSummary("Deletes all versions of a graph.")
            .Produces(StatusCodes.Status204NoContent);
        routes.MapGet("/v1/graphs/{name}/versions", ListVersionsAsync)
            .Needs(Access.Read).WithName("listVersions")
            .WithSummary("A graph's versions, oldest first.");
        routes.MapGet("/v1/graphs/{name}/vertices", ListVerticesAsync)
            .Needs(Access.Read).WithName("listVertices")
            .WithSummary("Names of vertices, in name order.")
            .TakesQuery<VerticesQuery>();
        routes.MapGet("/v1/graphs/{name}/export", ExportAsync)
            .Needs(Access.Read).IsExport().WithName("exportGraph")
            .WithSummary("The graph as a file.")
            .WithDescription("The header Coterie-Note says what the format cannot hold.")
            .TakesQuery<ExportQuery>()
            .Produces<string>(
                contentType: "text/csv",
                additionalContentTypes: ["text/plain", "application/xml", "application/json", "application/vnd.apache.parquet"]);
    }

    internal static Task<IReadOnlyList<GraphInfo>> ListAsync(HttpContext context, ICoterie coterie) =>
        context.ListAsync<GraphFilter, GraphInfo>(coterie.ListGraphsAsync, coterie.FindGraphsAsync);

    internal static Task ImportAsync(string name, HttpContext context, ICoterie coterie, EngineSettings limits, ServerSettings server) =>
        Uploads.StoreAsync<ReadingOptions>(coterie.ImportAsync, name, context, coterie, limits, server);

    internal static Task AppendAsync(string name, HttpContext context, ICoterie coterie, EngineSettings limits, ServerSettings server) =>
        Uploads.StoreAsync<ReadingOptions>(coterie.AppendAsync, name, context, coterie, limits, server);

    internal static Task SetAttributesAsync(
        string name, HttpContext context, ICoterie coterie, EngineSettings limits, ServerSettings server) =>
        Uploads.StoreAsync<AttributeOptions>(coterie.SetAttributesAsync, name, context, coterie, limits, server);

    internal static async Task GetAttributesAsync(string name, HttpContext context, ICoterie coterie, EngineServices engine)
    {
        AttributesQuery query = context.Request.ReadQuery<AttributesQuery>();
        Graph graph = await context.ResolveAsync(coterie, name, query.Version);
        ExportOptions options = new() { Format = query.Format, Verbatim = query.Verbatim };
        await engine.Exporter.WriteAttributesAsync(graph, options, new HttpExportTarget(context.Response), context.RequestAborted);
    }

    internal static async Task<GraphInfo> EditAsync(string name, HttpContext context, IGrainFactory grains, EngineServices engine)
    {
        EditTickets tickets = engine.Tickets;

        // A graph grain on this silo takes the memory over, and keeps it until the edit is made even if the caller goes away.
        Guid ticket = Guid.NewGuid();
        Reservation memory = tickets.Open();
        tickets.Deposit(ticket, memory);
        try
        {
            HttpRequest request = context.Request;
            GraphEdit edit = (await context.ReadBodyAsync<EditBody>(memory)).ToEdit();
            EditCall call = new(grains, name, edit, request.IdempotencyKey(), request.ReadPrecondition(), ticket);
            GraphInfo made = await call.RunAsync(context.RequestAborted);
            context.Response.Headers.ETag = EntityTags.Of(made);
            return made;
        }
        finally
        {
            tickets.Take(ticket)?.Dispose();
        }
    }

    internal static async Task<GraphInfo> GetAsync(string name, HttpContext context, ICoterie coterie) =>
        (await context.ResolveAsync(coterie, name, context.Request.ReadQuery<VersionQuery>().Version)).Info;

    internal static Task<IReadOnlyList<GraphInfo>> ListVersionsAsync(string name, ICoterie coterie, CancellationToken cancellation) =>
        coterie.ListVersionsAsync(name, cancellation);

    internal static async Task DeleteAsync(string name, HttpContext context, ICoterie coterie)
    {
        HttpRequest request = context.Request;
        await coterie.DeleteGraphAsync(name, request.IdempotencyKey(), request.ReadPrecondition(), context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    internal static async Task<IAsyncEnumerable<string>> ListVerticesAsync(string name, HttpContext context, ICoterie coterie)
    {
        VerticesQuery query = context.Request.ReadQuery<VerticesQuery>();
        Graph graph = await context.ResolveAsync(coterie, name, query.Version);
        await context.OpenMemoryForPagesAsync("The list of names", Math.Min(query.Limit, graph.Info.Vertices));
        return await context.StartAsync(graph.ReadVerticesAsync(query.Prefix, context.RequestAborted).Take(query.Limit));
    }

    internal static async Task ExportAsync(string name, HttpContext context, ICoterie coterie, EngineServices engine)
    {
        ExportQuery query = context.Request.ReadQuery<ExportQuery>();
        Graph graph = await context.ResolveAsync(coterie, name, query.Version);
        ExportOptions options = new() { Format = query.Format, Verbatim = query.Verbatim };
        await engine.Exporter.WriteGraphAsync(graph, options, new HttpExportTarget(context.Response), context.RequestAborted);
    }
}
