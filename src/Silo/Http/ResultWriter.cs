using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Coterie.Formats.Results;
using Coterie.Grains.Budget;
using Coterie.Grains.Jobs;

namespace Coterie.Silo.Http;

internal sealed record ResultQuery : ResultOptions
{
    [Option("The result's format.", Choices = ["json", "jsonl", "csv", "tsv", "gexf", "graphml", "gml", "dot", "newick", "linkage"])]
    public string Format { get; init; } = "json";

    public ResultOptions ToOptions() => new() { Level = Level, Vertex = Vertex, Members = Members, MaxCommunities = MaxCommunities, MaxMembers = MaxMembers };
}

/// <summary>Streams a job's result, holding one community at a time.</summary>
internal sealed class ResultWriter(HttpContext context, CoterieClient coterie, Reservation memory, Job job, ResultOptions options)
{
    // Its join, in two lists, and its share of the writer's sets and stacks.
    private const int BytesPerLeaf = 160;

    private CancellationToken Cancellation => context.RequestAborted;

    public static async Task WriteAsync(string id, HttpContext context, CoterieClient coterie)
    {
        ResultQuery query = context.Request.ReadQuery<ResultQuery>();
        Job job = await coterie.GetJobAsync(id, context.RequestAborted);

        // Whatever is wrong with the request shows here, before anything is sent.
        JobSummary summary = await job.GetSummaryAsync(query.ToOptions(), context.RequestAborted);
        Reservation memory = context.OpenMemory("The result");
        memory.Claim(Footprint.Of(summary));
        await new ResultWriter(context, coterie, memory, job, query.ToOptions()).WriteAsync(query, summary);
    }

    private async Task WriteAsync(ResultQuery query, JobSummary summary)
    {
        HttpResponse response = context.Response;
        IAsyncEnumerable<string> unassigned = job.ReadUnassignedAsync(options, Cancellation);
        switch (query.Format)
        {
            case "json":
                StreamedResult result = new(summary, await context.StartAsync(ReadCommunities()), unassigned);
                response.ContentType = "application/json; charset=utf-8";
                await JsonSerializer.SerializeAsync(response.BodyWriter, result, ApiJson.Options, Cancellation);
                await response.WriteAsync("\n", Cancellation);
                break;
            case "jsonl":
                using (JsonLines lines = new(response))
                {
                    await lines.WriteAllAsync(ReadCommunities(), community => community, Footprint.Of);
                }

                break;
            case "csv" or "tsv":
                await ResultTable.WriteAsync(response, query, ReadCommunities(), unassigned);
                break;
            case "newick" or "linkage":
                await WriteDendrogramAsync(query.Format);
                break;
            default:
                await WriteGraphAsync(query.Format, summary.Level);
                break;
        }
    }

    private IAsyncEnumerable<Community> ReadCommunities() => Job.JoinAsync(ReserveForPiecesAsync(), Cancellation);

    /// <summary>
    /// The first community is the largest, so it is admitted before anything is sent. A later one may have longer names,
    /// but by then a refusal would cut the answer off.
    /// </summary>
    private async IAsyncEnumerable<Community> ReserveForPiecesAsync()
    {
        int? first = null, current = null;
        long bytes = 0;
        await foreach (Community piece in job.ReadPiecesAsync(options, Cancellation))
        {
            first ??= piece.Id;
            bytes = (piece.Id == current ? bytes : 0) + Footprint.Of(piece);
            current = piece.Id;
            if (current == first)
            {
                await memory.GrowToPeakAsync(bytes);
            }
            else
            {
                memory.ClaimPeak(bytes);
            }

            yield return piece;
        }
    }

    private async Task WriteDendrogramAsync(string format)
    {
        List<(int, int)> joins = [];
        await foreach (DendrogramJoin join in job.ReadDendrogramAsync(Cancellation))
        {
            await memory.GrowAsync(BytesPerLeaf);
            joins.Add((join.First, join.Second));
        }

        List<string> names = [];
        await foreach (Community leaf in job.ReadCommunitiesAsync(new() { Level = 0 }, Cancellation))
        {
            await memory.GrowAsync(Footprint.Of(leaf.Members![0]));
            names.Add(leaf.Members[0]);
        }

        DendrogramWriter writer = new(names, joins);
        LongAnswer answer = new(context.Response);
        context.Response.ContentType = "text/plain; charset=utf-8";
        foreach (string piece in format == "newick" ? writer.Newick() : writer.Linkage())
        {
            Encoding.UTF8.GetBytes(piece, answer.Output);
            await answer.SendIfFullAsync();
        }

        await answer.SendAsync();
    }

    /// <summary>A result numbers the vertices in name order, as an export lists them, so no name need be held.</summary>
    private async Task WriteGraphAsync(string format, int level)
    {
        Graph graph = await FindGraphAsync();
        if (!options.Members)
        {
            throw Requests.Invalid($"The format {format} needs the members.");
        }

        await memory.GrowAsync((sizeof(int) * (long)graph.Info.Vertices) + RequestMemory.ForPages(graph.Info.Vertices + graph.Info.Edges));
        Reservation.Current = memory;
        ResultReader results = context.RequestServices.GetRequiredService<ResultReader>();
        IJobCoordinatorGrain coordinator = coterie.Grains.GetGrain<IJobCoordinatorGrain>(job.Id);
        (int[] labels, bool overlap) =
            await Retry.RunAsync(async () => await results.LabelAsync(await coordinator.GetResultAsync(), level, options), Cancellation);
        if (overlap)
        {
            context.Response.Headers[GraphExport.NoteHeader] = "A vertex has one community in this format, so one that is in several has the largest.";
        }

        await new GraphExport(context, memory, graph, labels, await ReadCommunityNamesAsync()).WriteAsync(format);
    }

    private async Task<Graph> FindGraphAsync()
    {
        Graph graph = await coterie.GetGraphAsync(job.Info.Graph, job.Info.Version, Cancellation);
        return graph.Info.Id == job.Info.GraphId
            ? graph
            : throw new CoterieException(ErrorCodes.UnknownGraph, $"The job's graph '{job.Info.Graph}' was deleted, and this format needs its edges.");
    }

    /// <summary>Either all communities have a name, or none.</summary>
    private async Task<Dictionary<int, string>> ReadCommunityNamesAsync()
    {
        Dictionary<int, string> names = [];
        ResultOptions bare = options with { Members = false, MaxMembers = 0 };
        await foreach (Community community in job.ReadPiecesAsync(bare, Cancellation).TakeWhile(community => community.Name is not null))
        {
            await memory.GrowAsync(2 * Footprint.Of(community.Name));
            names[community.Id] = community.Name!;
        }

        return names;
    }

    private sealed record StreamedResult : JobSummary
    {
        public StreamedResult(JobSummary summary, IAsyncEnumerable<Community> communities, IAsyncEnumerable<string> unassigned)
            : base(summary) => (Communities, Unassigned) = (communities, unassigned);

        [JsonPropertyOrder(1)]
        public IAsyncEnumerable<Community> Communities { get; }

        [JsonPropertyOrder(2)]
        public IAsyncEnumerable<string> Unassigned { get; }
    }
}
