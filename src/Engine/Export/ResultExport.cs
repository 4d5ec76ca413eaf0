using System.Text;
using System.Text.Json;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Json;
using Coterie.Engine.Budget;
using Coterie.Formats.Results;

namespace Coterie.Engine.Export;

/// <summary>Streams a job's result, holding one community at a time.</summary>
internal sealed class ResultExport(Job job, ResultOptions options, IExportTarget target, Reservation memory, CancellationToken cancellation)
{
    // A leaf of a dendrogram has its join, in two lists, and its share of the writer's sets and stacks.
    private const int BytesPerLeaf = 160;

    private const string OverlapNote = "A vertex has one community in this format, so one that is in several has the largest.";

    public async Task WriteJsonAsync(JobSummary summary)
    {
        await using Prefetched<Community> communities = new(ReadCommunities(), cancellation);
        StreamedResult result = new(summary, await communities.StartAsync(), job.ReadUnassignedAsync(options, cancellation));
        target.Describe("application/json; charset=utf-8", fileName: null, notes: []);
        await JsonSerializer.SerializeAsync(target.Body, result, CoterieJson.Options, cancellation);
        await target.Body.WriteAsync("\n"u8.ToArray(), cancellation);
    }

    public Task WriteLinesAsync() => new LongAnswer(target, cancellation).WriteLinesAsync(ReadCommunities(), Footprint.Of);

    public Task WriteTableAsync(string format) => ResultTable.WriteAsync(
        new(target, cancellation), format, options, ReadCommunities(), samples: null, [ReadUnassigned(level: null)]);

    /// <summary>Levels differ in their fields: a consensus, for one, has confidences only for its answer.</summary>
    public async Task WriteTableOfLevelsAsync(string format, int levels)
    {
        ResultOptions first = options with { Level = null, AllLevels = true, Vertex = null, MaxCommunities = 1, MaxMembers = 1 };
        Community[] samples = await job.ReadCommunitiesAsync(first, cancellation).ToArrayAsync(cancellation);
        IEnumerable<UnassignedVertices> unassigned = Enumerable.Range(0, levels).Reverse().Select(level => ReadUnassigned(level));
        await ResultTable.WriteAsync(new(target, cancellation), format, options, ReadCommunities(), samples, unassigned);
    }

    public async Task WriteDendrogramAsync(string format)
    {
        if (options.Side is not null)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, $"The format {format} holds the whole dendrogram, so it takes no --side.");
        }

        List<(int, int)> joins = [];
        await foreach (DendrogramJoin join in job.ReadDendrogramAsync(cancellation))
        {
            await memory.GrowAsync(BytesPerLeaf);
            joins.Add((join.First, join.Second));
        }

        List<string> names = [];
        await foreach (Community leaf in job.ReadCommunitiesAsync(new() { Level = 0 }, cancellation))
        {
            await memory.GrowAsync(Footprint.Of(leaf.Members![0]));
            names.Add(leaf.Members[0]);
        }

        DendrogramWriter writer = new(names, joins);
        LongAnswer answer = new(target, cancellation);
        target.Describe("text/plain", fileName: null, notes: []);
        foreach (string piece in format == "newick" ? writer.Newick() : writer.Linkage())
        {
            Encoding.UTF8.GetBytes(piece, answer.Output);
            await answer.SendIfFullAsync();
        }

        await answer.SendAsync();
    }

    /// <summary>A result numbers the vertices in name order, as an export lists them, so no name need be held.</summary>
    /// <param name="label">Gives each vertex's community, and whether any vertex has several.</param>
    public async Task WriteGraphAsync(Graph graph, string format, Func<Task<(int[] Labels, bool Overlap)>> label)
    {
        if (graph.Info.Id != job.Info.GraphId)
        {
            throw new CoterieException(
                ErrorCodes.UnknownGraph, $"The job's graph '{job.Info.Graph}' was deleted, and this format needs its edges.");
        }

        if (!options.Members)
        {
            throw new CoterieException(ErrorCodes.InvalidRequest, $"The format {format} needs the members.");
        }

        await memory.GrowAsync((sizeof(int) * (long)graph.Info.Vertices) + Footprint.OfPages(graph.Info.Vertices + graph.Info.Edges));
        Reservation.Current = memory;
        (int[] labels, bool overlap) = await label();
        GraphExport export = new(graph, target, memory, cancellation, labels, await ReadCommunityNamesAsync());
        await export.WriteAsync(format, firstNote: overlap ? OverlapNote : null);
    }

    private IAsyncEnumerable<Community> ReadCommunities() => CommunityPieces.JoinAsync(ReserveForPiecesAsync(), cancellation);

    private UnassignedVertices ReadUnassigned(int? level) =>
        new(level, job.ReadUnassignedAsync(level is null ? options : options with { Level = level, AllLevels = false }, cancellation));

    /// <summary>
    /// The first community is the largest, so it is admitted before anything is written. A later one may have longer names,
    /// but by then a refusal would cut the answer off.
    /// </summary>
    private async IAsyncEnumerable<Community> ReserveForPiecesAsync()
    {
        Community? previous = null;
        bool isFirst = true;
        long bytes = 0;
        await foreach (Community piece in job.Operations.ReadCommunitiesAsync(options, cancellation))
        {
            bool goesOn = previous is null || CommunityPieces.AreOfOne(previous, piece);
            isFirst &= goesOn;
            bytes = (goesOn ? bytes : 0) + Footprint.Of(piece);
            previous = piece;
            if (isFirst)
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

    /// <summary>Either all communities have a name, or none.</summary>
    private async Task<Dictionary<int, string>> ReadCommunityNamesAsync()
    {
        Dictionary<int, string> names = [];
        ResultOptions bare = options with { Members = false, MaxMembers = 0 };
        await foreach (Community community in job.Operations.ReadCommunitiesAsync(bare, cancellation))
        {
            if (community.Name is null)
            {
                break;
            }

            await memory.GrowAsync(2 * Footprint.Of(community.Name));
            names[community.Id] = community.Name;
        }

        return names;
    }
}
