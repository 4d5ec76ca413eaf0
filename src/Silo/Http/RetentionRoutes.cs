using Coterie.Contracts.Options;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Bodies;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http;

internal sealed record OldVersionsQuery
{
    [Option("The oldest version to keep. It must be given.")]
    public int? Before { get; init; }
}

internal static class RetentionRoutes
{
    public static void MapRetentionRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/v1/graphs/{name}/retention", GetAsync)
            .Needs(Access.Read).NeedsNewSilos("retention").WithName("getRetention")
            .WithSummary("How long a graph's old versions and results are kept.");
        routes.MapPut("/v1/graphs/{name}/retention", SetAsync)
            .Needs(Access.Write).NeedsNewSilos("retention").WithName("setRetention")
            .WithSummary("Replaces those rules, and deletes the versions that they do not keep.")
            .TakesBody<RetentionBody>();
        routes.MapDelete("/v1/graphs/{name}/versions/{version}", DeleteVersionAsync)
            .Needs(Access.Write).NeedsNewSilos("deleting versions").WithName("deleteVersion")
            .WithSummary("Deletes a version other than the latest.")
            .Produces(StatusCodes.Status204NoContent);
        routes.MapDelete("/v1/graphs/{name}/versions", DeleteVersionsAsync)
            .Needs(Access.Write).NeedsNewSilos("deleting versions").WithName("deleteVersions")
            .WithSummary("Deletes all versions before one.")
            .TakesQuery<OldVersionsQuery>()
            .Produces(StatusCodes.Status204NoContent);
    }

    internal static Task<Retention> GetAsync(string name, ICoterie coterie, CancellationToken cancellation) =>
        coterie.GetRetentionAsync(name, cancellation);

    internal static async Task<Retention> SetAsync(string name, HttpContext context, ICoterie coterie)
    {
        RetentionBody body = await context.ReadBodyAsync<RetentionBody>(context.OpenMemory("The request"));
        await coterie.SetRetentionAsync(name, body.Rules, context.Request.ReadPrecondition(), context.RequestAborted);
        return body.Rules;
    }

    internal static async Task DeleteVersionAsync(string name, int version, HttpContext context, ICoterie coterie)
    {
        HttpRequest request = context.Request;
        await coterie.DeleteVersionAsync(name, version, request.IdempotencyKey(), request.ReadPrecondition(), context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    internal static async Task DeleteVersionsAsync(string name, HttpContext context, ICoterie coterie)
    {
        int before = context.Request.ReadQuery<OldVersionsQuery>().Before
            ?? throw Problems.Invalid("The query parameter before must name the oldest version to keep.");
        await coterie.DeleteVersionsBeforeAsync(name, before, context.Request.ReadPrecondition(), context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }
}
