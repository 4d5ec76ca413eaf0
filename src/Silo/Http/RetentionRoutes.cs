using Coterie.Contracts.Options;
using Coterie.Grains.Interfaces;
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
        routes.MapDelete("/v1/graphs/{name}/versions/{version:int}", DeleteVersionAsync)
            .Needs(Access.Write).WithName("deleteVersion")
            .WithSummary("Deletes a version other than the latest.")
            .Produces(StatusCodes.Status204NoContent);
        routes.MapDelete("/v1/graphs/{name}/versions", DeleteVersionsAsync)
            .Needs(Access.Write).WithName("deleteVersions")
            .WithSummary("Deletes all versions before one.")
            .TakesQuery<OldVersionsQuery>()
            .Produces(StatusCodes.Status204NoContent);
    }

    internal static async Task DeleteVersionAsync(string name, int version, HttpContext context, ICoterie coterie)
    {
        await coterie.DeleteVersionAsync(name, version, context.Request.IdempotencyKey(), context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    internal static async Task DeleteVersionsAsync(string name, HttpContext context, ICoterie coterie)
    {
        int before = context.Request.ReadQuery<OldVersionsQuery>().Before
            ?? throw Problems.Invalid("The query parameter before must name the oldest version to keep.");
        await coterie.DeleteVersionsBeforeAsync(name, before, context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }
}
