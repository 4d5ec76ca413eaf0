using Coterie.Algorithms;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Pictures;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Names;
using Coterie.Engine.Results;

namespace Coterie.Engine.Pictures;

/// <summary>Cuts pieces that are small enough to draw out of any leased version, and out of the results of its jobs.</summary>
public sealed class PictureReader(GraphOpener opener, ResultReader results, IPeers peers)
{
    private const int MostJoins = 150;

    public async Task<DegreeCount[]> CountDegreesAsync(GraphLease lease) =>
        [.. (await opener.OpenAsync(lease.Content)).DegreeCounts.Select(count => new DegreeCount(count.Key, count.Value))];

    public async Task<Subgraph> CutAsync(GraphLease lease, string[]? vertices, string[] seeds, int limit, int fringe)
    {
        new SubgraphOptions { Vertices = vertices, Seeds = seeds, Limit = limit, Fringe = fringe }.Check();
        OrderedGraph graph = await opener.OpenInNameOrderAsync(lease.Content);
        NameIndex names = graph.OpenNames();
        int[] first = await FindAsync(names, seeds);
        int[]? set = vertices is null ? null : [.. first.Union(await FindAsync(names, vertices)).Order()];
        return await CutAsync(graph, set, first, limit, fringe, list: null);
    }

    public async Task<Subgraph> CutResultAsync(
        GraphLease lease, string job, int level, int? community, string? around, int limit, int fringe)
    {
        OptionSet.Validate(new JobSubgraphOptions { Level = level, Limit = limit, Fringe = fringe });
        (_, CommunityList list, OrderedGraph graph) = await OpenResultAsync(lease, job, level);
        int[]? set = community is { } id ? MembersOf(list, id, level) : null;
        int[] named = await FindAsync(graph.OpenNames(), around is null ? [] : [around]);
        int[] seeds = Array.FindAll(named, vertex => set?.Contains(vertex) ?? true);
        return await CutAsync(graph, set, seeds, limit, fringe, list);
    }

    public async Task<Survey> SurveyAsync(GraphLease lease, string job, int level, int limit)
    {
        OptionSet.Validate(new MapOptions { Level = level, Limit = limit });
        (Grouping grouping, CommunityList list, OrderedGraph graph) = await OpenResultAsync(lease, job, level);
        NameIndex names = graph.OpenNames();
        CommunityGraph overview = await CommunityGraph.SurveyAsync(graph.Open, list, Math.Min(limit, list.Count));
        bool overlaps = Enumerable.Range(0, list.Count).Sum(place => (long)list[place].Length) + list.Unassigned.Length > graph.VertexCount;
        return new(
            await names.GetAsync(overview.Hubs),
            Array.ConvertAll(overview.Links, link => new CommunityLink(link.Source, link.Target, link.Edges, link.Shared)),
            overview.Estimated,
            list.Unassigned.Length,
            overlaps ? Enumerable.Range(0, graph.VertexCount).Count(vertex => list.CommunitiesOf(vertex).Length > 1) : 0,
            grouping is Dendrogram dendrogram ? await NameAsync(TruncatedDendrogram.Of(dendrogram, MostJoins), names, list, level) : null)
        {
            Vertices = graph.VertexCount,
        };
    }

    private static int[] MembersOf(CommunityList list, int id, int level) =>
        list.FindMembers(id) ?? throw new CoterieException(ErrorCodes.InvalidOption, $"Level {level} of the result has no community {id}.");

    private static int[] IdsOf(CommunityList list, int vertex) => Array.ConvertAll(list.CommunitiesOf(vertex), list.IdOf);

    private static double? ConfidenceOf(CommunityList list, int vertex) =>
        list.CommunitiesOf(vertex) is [int place] && list.Confidences(place) is { IsEmpty: false } confidences
            ? confidences[list[place].BinarySearch(vertex)]
            : null;

    private static async Task<int[]> FindAsync(NameIndex names, string[] wanted)
    {
        int[] vertices = new int[wanted.Length];
        for (int i = 0; i < wanted.Length; i++)
        {
            vertices[i] = await names.RequireAsync(wanted[i]);
        }

        return vertices;
    }

    /// <summary>
    /// An excerpt counts the links to a bounded number of neighbours, and lists all edges among its vertices before it
    /// thins them.
    /// </summary>
    private static long MemoryToCut(OrderedGraph graph, int limit, int fringe)
    {
        const int BytesPerLink = 96;
        const int BytesPerEdge = 64;
        long links = graph.MostArcsOf(limit, eachAtMost: (1 << 20) / limit);
        long edges = graph.MostArcsOf(limit + fringe, eachAtMost: limit + fringe) / 2;
        return (BytesPerLink * Math.Min(links, graph.VertexCount)) + (BytesPerEdge * edges);
    }

    /// <param name="list">The communities of a job, or null.</param>
    private static async Task<Subgraph> CutAsync(OrderedGraph graph, int[]? set, int[] seeds, int limit, int fringe, CommunityList? list)
    {
        await Reservation.GrowCurrentAsync(MemoryToCut(graph, limit, fringe));
        IGraphView view = graph.Open();
        Excerpt excerpt = await Excerpt.CutAsync(view, set, seeds, limit, fringe);
        string[] names = await graph.OpenNames().GetAsync(excerpt.Vertices);
        IEnumerable<SubgraphVertex> vertices = excerpt.Vertices.Select((vertex, i) =>
            new SubgraphVertex(names[i], view.Neighbours(vertex).Length, list is null ? [] : IdsOf(list, vertex))
            {
                Confidence = list is null ? null : ConfidenceOf(list, vertex),
            });
        return new(
            set?.Length ?? graph.VertexCount,
            excerpt.Members,
            excerpt.MoreFringe,
            excerpt.EdgesLeftOut,
            [.. vertices],
            Array.ConvertAll(excerpt.Edges, edge => new SubgraphEdge(edge.Source, edge.Target, edge.Weight)));
    }

    private static async Task<Tree> NameAsync(TruncatedDendrogram top, NameIndex names, CommunityList list, int level)
    {
        string[] firsts = await names.GetAsync(Array.ConvertAll(top.Leaves, leaf => leaf.Vertex));
        int? CommunityOf(int vertex) => level < top.FirstLevel ? null : IdsOf(list, vertex)[0];
        return new(
            top.FirstLevel,
            [.. top.Leaves.Select((leaf, i) => new TreeLeaf(firsts[i], leaf.Size, CommunityOf(leaf.Vertex)))],
            Array.ConvertAll(top.Joins, join => new DendrogramJoin(join.First, join.Second)));
    }

    private async Task<(Grouping, CommunityList, OrderedGraph)> OpenResultAsync(GraphLease lease, string job, int level)
    {
        StoredResult result = await peers.Job(JobId.Checked(job)).GetResultAsync();
        Grouping grouping = await results.ReadGroupingAsync(result);
        ResultReader.CheckLevel(grouping, level);
        return (grouping, results.ListCommunities(result, grouping, level), await opener.OpenInNameOrderAsync(lease.Content, result.Scope));
    }
}
