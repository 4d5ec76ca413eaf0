using System.Diagnostics;
using Coterie.Contracts.Json;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;
using Coterie.Engine.Services;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Bodies;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http;

internal sealed record JobQuery
{
    [Option("Answer only when the job has ended, or after this time.", AtLeast = 0, AtMost = 3600)]
    public TimeSpan Wait { get; init; }
}

internal sealed record ResultQuery : ResultOptions
{
    [Option("The result's format.", ChoicesFrom = "Coterie.Engine.Export.ExportFormats.Results, Coterie.Engine")]
    public string Format { get; init; } = "json";
}

internal sealed record DeletedJobs(int Deleted);

internal static class JobRoutes
{
    private const int BytesPerPair = 128;

    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(5);

    public static void MapJobRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapPost("/v1/graphs/{name}/jobs", StartAsync)
            .Needs(Access.Analyse).WithName("startJob")
            .WithSummary("Queues a job that finds all communities of the graph.")
            .TakesBody<JobBody>()
            .Produces<JobInfo>(StatusCodes.Status202Accepted);
        routes.MapGet("/v1/jobs", ListAsync)
            .Needs(Access.Read).WithName("listJobs")
            .WithSummary("All jobs, oldest first.")
            .WithDescription(Paging.Help)
            .TakesQuery<JobFilter>();
        routes.MapDelete("/v1/jobs", DeleteManyAsync)
            .Needs(Access.Analyse).WithName("deleteJobs")
            .WithSummary("Stops and deletes the jobs that the same query would list. It must narrow them down, if only by graph=*.")
            .TakesQuery<JobFilter>();
        routes.MapGet("/v1/jobs/{id}", GetAsync)
            .Needs(Access.Read).WithName("getJob")
            .WithSummary("A job's state and progress.")
            .TakesQuery<JobQuery>();
        routes.MapPost("/v1/jobs/{id}/cancel", CancelAsync)
            .Needs(Access.Analyse).WithName("cancelJob")
            .WithSummary("Stops a job. One that has ended stays as it is.");
        routes.MapPut("/v1/jobs/{id}/label", LabelAsync)
            .Needs(Access.Analyse).NeedsNewSilos("labels").WithName("labelJob")
            .WithSummary("Changes a job's label, or without one removes it.")
            .TakesBody<LabelBody>();
        routes.MapDelete("/v1/jobs/{id}", DeleteAsync)
            .Needs(Access.Analyse).WithName("deleteJob")
            .WithSummary("Stops a job, and deletes it with its result.")
            .Produces(StatusCodes.Status204NoContent);
        routes.MapGet("/v1/jobs/{id}/result", GetResultAsync)
            .Needs(Access.Read).IsExport().WithName("getJobResult")
            .WithSummary("The communities that a job has found.")
            .TakesQuery<ResultQuery>()
            .Produces<JobResult>(
                additionalContentTypes:
                [CoterieJson.LinesType, "text/csv", "text/plain", "application/xml", "application/vnd.apache.parquet"]);
        routes.MapGet("/v1/jobs/{id}/dendrogram", GetDendrogramAsync)
            .Needs(Access.Read).IsExport().WithName("getJobDendrogram")
            .WithSummary("The joins that lead from each level of a dendrogram to the next.");
        routes.MapGet("/v1/jobs/{id}/compare/{other}", CompareAsync)
            .Needs(Access.Read).WithName("compareJobs")
            .WithSummary("How two results agree, and which communities match, split or merge.")
            .TakesQuery<CompareOptions>();
        routes.MapGet("/v1/methods/detect", () => MethodCatalog.Jobs.All.Select(MethodDescription.Of))
            .Needs(Access.Read).WithName("listJobMethods")
            .WithSummary("The job methods and their options.");
    }

    internal static async Task StartAsync(string name, HttpContext context, ICoterie coterie)
    {
        JobBody body = await context.ReadBodyAsync<JobBody>(context.OpenMemory("The request"));
        await context.DemandEarlierJobsAsync(body.Method);
        Graph graph = await context.ResolveAsync(coterie, name, body.Version);
        Job job = await graph.StartJobAsync(body.ToMethod(), context.Request.IdempotencyKey(), context.RequestAborted);
        if (body.Version is not null && job.Info.Version != body.Version)
        {
            throw new CoterieException(ErrorCodes.KeyReused, "The idempotency key was already used for a job on another version.");
        }

        context.Response.StatusCode = StatusCodes.Status202Accepted;
        context.Response.Headers.Location = $"/v1/jobs/{job.Id}";
        await context.Response.WriteAsJsonAsync(job.Info, CoterieJson.Streaming);
    }

    internal static Task<IReadOnlyList<JobInfo>> ListAsync(HttpContext context, ICoterie coterie) =>
        context.ListAsync<JobFilter, JobInfo>(coterie.ListJobsAsync, coterie.FindJobsAsync);

    internal static async Task<DeletedJobs> DeleteManyAsync(HttpContext context, ICoterie coterie) =>
        new(await coterie.DeleteJobsAsync(context.Request.ReadQuery<JobFilter>(), context.RequestAborted));

    internal static async Task<JobInfo> GetAsync(string id, HttpContext context, ICoterie coterie)
    {
        TimeSpan wait = context.Request.ReadQuery<JobQuery>().Wait;
        long start = Stopwatch.GetTimestamp();
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        while (!job.Info.HasEnded)
        {
            TimeSpan left = wait - Stopwatch.GetElapsedTime(start);
            if (left < ShortestWait)
            {
                break;
            }

            await job.RefreshAsync(left, context.RequestAborted);
        }

        return job.Info;
    }

    internal static async Task GetResultAsync(string id, HttpContext context, ICoterie coterie, EngineServices engine)
    {
        ResultQuery query = context.Request.ReadQuery<ResultQuery>();
        CancellationToken cancellation = context.RequestAborted;
        Job job = await coterie.GetJobAsync(id, cancellation);
        HttpExportTarget target = new(context.Response);
        await engine.Exporter.WriteResultAsync(job, FindGraphAsync, query.Format, query, target, cancellation);

        Task<Graph> FindGraphAsync() => engine.OpenForExportAsync(job.Info, cancellation);
    }

    internal static async Task<IAsyncEnumerable<DendrogramJoin>> GetDendrogramAsync(string id, HttpContext context, ICoterie coterie)
    {
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        return await context.StartAsync(job.ReadDendrogramAsync(context.RequestAborted));
    }

    internal static async Task<ResultComparison> CompareAsync(string id, string other, HttpContext context, ICoterie coterie)
    {
        CompareOptions options = context.Request.ReadQuery<CompareOptions>();
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        ResultComparison comparison = await job.CompareAsync(other, options, context.RequestAborted);
        context.OpenMemory("The comparison").Claim(BytesPerPair * (long)comparison.Pairs.Count);
        return comparison;
    }

    internal static async Task<JobInfo> CancelAsync(string id, HttpContext context, ICoterie coterie)
    {
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);
        return await job.CancelAsync(context.RequestAborted);
    }

    internal static async Task<JobInfo> LabelAsync(string id, HttpContext context, ICoterie coterie)
    {
        LabelBody body = await context.ReadBodyAsync<LabelBody>(context.OpenMemory("The request"));
        return await coterie.LabelJobAsync(id, body.Label, context.RequestAborted);
    }

    internal static async Task DeleteAsync(string id, HttpContext context, ICoterie coterie)
    {
        await coterie.DeleteJobAsync(id, context.Request.IdempotencyKey(), context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }
}
