using Coterie.Contracts.Graphs;
using Microsoft.Extensions.Primitives;

namespace Coterie.Silo.Http.Pipeline;

/// <summary>The headers that hold a request to a version, or keep it from being applied twice.</summary>
internal static class ConditionalRequests
{
    public static string? IdempotencyKey(this HttpRequest request) => request.Headers["Idempotency-Key"] is [{ } key, ..] ? key : null;

    public static Precondition ReadPrecondition(this HttpRequest request) =>
        new(Tags(request.Headers.IfMatch), Tags(request.Headers.IfNoneMatch));

    /// <summary>Finds the version, and holds it to the request's <c>If-Match</c>.</summary>
    public static async Task<Graph> ResolveAsync(this HttpContext context, ICoterie coterie, string name, int? version)
    {
        Graph graph = await coterie.GetGraphAsync(name, version, context.RequestAborted);
        new Precondition(Tags(context.Request.Headers.IfMatch)).Demand(graph.Info);
        context.Response.Headers.ETag = EntityTags.Of(graph.Info);
        return graph;
    }

    /// <summary>
    /// Spares the upload of a write that is bound to fail. One with a key may be a repeat, which only the graph's owner can tell.
    /// </summary>
    public static async Task CheckPreconditionEarlyAsync(this HttpRequest request, ICoterie coterie, string name)
    {
        Precondition precondition = request.ReadPrecondition();
        if (request.IdempotencyKey() is null && precondition is not (null, null))
        {
            precondition.Demand(await FindLatestAsync(coterie, name, request.HttpContext.RequestAborted));
        }
    }

    private static async Task<GraphInfo?> FindLatestAsync(ICoterie coterie, string name, CancellationToken cancellation)
    {
        try
        {
            return (await coterie.GetGraphAsync(name, null, cancellation)).Info;
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.UnknownGraph)
        {
            return null;
        }
    }

    private static string[]? Tags(StringValues header) =>
        header.Count == 0 ? null : header.ToString().Split(',', StringSplitOptions.TrimEntries);
}
