using System.Diagnostics;

namespace Coterie.Silo.Http;

internal sealed record JobQuery
{
    [Option("Answer only when the job has ended, or after this time.", AtLeast = 0, AtMost = 3600)]
    public TimeSpan Wait { get; init; }
}

internal static class JobRoutes
{
    public static void MapJobRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapPost("/v1/graphs/{name}/jobs", StartAsync)
            .Needs(Access.Write).WithName("startJob").WithSummary("Queues a job that finds all communities of the graph.")
            .Produces<JobInfo>(StatusCodes.Status202Accepted);
        routes.MapGet("/v1/jobs", (CoterieClient coterie, CancellationToken cancellation) => coterie.ListJobsAsync(cancellation))
            .Needs(Access.Read).WithName("listJobs").WithSummary("All jobs, oldest first.");
        routes.MapGet("/v1/jobs/{id}", GetAsync)
            .Needs(Access.Read).WithName("getJob").WithSummary("A job's state and progress.").TakesQuery<JobQuery>();
        routes.MapPost("/v1/jobs/{id}/cancel", CancelAsync)
            .Needs(Access.Write).WithName("cancelJob").WithSummary("Stops a job. One that has ended stays as it is.");
        routes.MapDelete("/v1/jobs/{id}", DeleteAsync)
            .Needs(Access.Write).WithName("deleteJob").WithSummary("Stops a job, and deletes it with its result.").Produces(StatusCodes.Status204NoContent);
        routes.MapGet("/v1/jobs/{id}/result", ResultWriter.WriteAsync)
            .Needs(Access.Read).WithName("getJobResult").WithSummary("The communities that a job has found.")
            .TakesQuery<ResultQuery>().Produces<JobResult>(additionalContentTypes: [ApiJson.LinesType, "text/csv", "text/plain", "application/xml"]);
        routes.MapGet("/v1/methods/detect", () => MethodCatalog.Jobs.All.Select(MethodDescription.Of))
            .Needs(Access.Read).WithName("listJobMethods").WithSummary("The job methods and their options.");
    }

    internal static async Task StartAsync(string name, HttpContext context, CoterieClient coterie)
    {
        (JobMethod method, int? version) = await JsonBody.ReadAsync(
            context.Request, context.OpenMemory("The request"), _ => null, fields => MethodBody.Read<JobMethod>(fields, MethodCatalog.Jobs));
        Graph graph = await context.ResolveAsync(coterie, name, version);
        Job job = await graph.StartJobAsync(method, context.Request.IdempotencyKey(), context.RequestAborted);
        if (version is not null && job.Info.Version != version)
        {
            throw new CoterieException(ErrorCodes.KeyReused, "The idempotency key was already used for a job on another version.");
        }

        context.Response.StatusCode = StatusCodes.Status202Accepted;
        context.Response.Headers.Location = $"/v1/jobs/{job.Id}";
        await context.Response.WriteAsJsonAsync(job.Info, ApiJson.Options);
    }

    internal static async Task<JobInfo> GetAsync(string id, HttpContext context, CoterieClient coterie)
    {
        (TimeSpan wait, long start) = (context.Request.ReadQuery<JobQuery>().Wait, Stopwatch.GetTimestamp());
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        while (!job.Info.HasEnded && wait - Stopwatch.GetElapsedTime(start) is { TotalMilliseconds: >= 5 } left)
        {
            await job.RefreshAsync(left, context.RequestAborted);
        }

        return job.Info;
    }

    internal static async Task<JobInfo> CancelAsync(string id, HttpContext context, CoterieClient coterie)
    {
        return await (await coterie.GetJobAsync(id, context.RequestAborted)).CancelAsync(context.RequestAborted);
    }

    internal static async Task DeleteAsync(string id, HttpContext context, CoterieClient coterie)
    {
        await coterie.DeleteJobAsync(id, context.Request.IdempotencyKey(), context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }
}
