using System.Text.Json;
using Coterie.Contracts.Json;

namespace Coterie.Silo;

/// <summary>Pages that draw a result, and need no server. src/Explorer/src/plot/data.ts has the shapes of their data.</summary>
public static class PlotPages
{
    // The explorer has the same limit.
    private const int LargestDrawnWhole = 2000;

    // A server takes the name in the address of a request.
    private const int LongestNameInAddress = 4000;

    private const int SearchFringe = 60;

    public static string Of(object data) => ExplorerPage.IsBuilt
        ? ExplorerPage.Plot(JsonSerializer.SerializeToElement(data, CoterieJson.Options))
        : throw new CoterieException(ErrorCodes.Unavailable, ExplorerPage.Missing);

    /// <summary>The whole graph if it is small, and else a map whose communities open.</summary>
    public static async Task<string> OfJobAsync(Job job, int? level, CancellationToken cancellation)
    {
        CommunityMap map = await job.GetMapAsync(new() { Level = level }, cancellation);
        bool isSmall = map.Vertices <= LargestDrawnWhole;
        Subgraph? whole = isSmall ? await job.GetSubgraphAsync(new() { Level = map.Level, Limit = LargestDrawnWhole }, cancellation) : null;
        Dictionary<int, Subgraph> opened = [];
        foreach ((int place, Community community) in map.Communities.Index())
        {
            string leader = community.Central?[0] ?? map.Survey.Hubs[place];
            JobSubgraphOptions piece = new()
            {
                Level = map.Level,
                Community = community.Id,
                Limit = isSmall ? 300 : 150,
                Fringe = 40,
                Around = Uri.EscapeDataString(leader).Length <= LongestNameInAddress ? leader : null,
            };
            opened[community.Id] = await job.GetSubgraphAsync(piece, cancellation);
        }

        return Of(new { Kind = "job", Title = job.Info.Graph, Map = map, Whole = whole, Opened = opened });
    }

    /// <summary>Each search at every scale that it offers.</summary>
    /// <param name="total">How many searches there were, of which these are the first.</param>
    public static async Task<string> OfSearchesAsync(
        Graph graph, IEnumerable<SearchResult> results, long total, CancellationToken cancellation)
    {
        List<object> searches = [];
        foreach (SearchResult result in results)
        {
            // A fringe comes from the whole graph, and would bring the excluded vertices back.
            int fringe = result.Excluded > 0 ? 0 : SearchFringe;
            List<Subgraph> subgraphs = [];
            foreach (IReadOnlyList<string> members in ScalesOf(result))
            {
                SubgraphOptions piece = new() { Vertices = First(members), Seeds = First(result.Seeds), Fringe = fringe };
                subgraphs.Add(await graph.GetSubgraphAsync(piece, cancellation));
            }

            searches.Add(new { Result = result, Subgraphs = subgraphs });
        }

        return Of(new { Kind = "searches", Title = graph.Info.Name, Total = total, Searches = searches });
    }

    private static IEnumerable<IReadOnlyList<string>> ScalesOf(SearchResult result) =>
        [result.Members, .. (result.Details as AutoDetails)?.Alternatives.Select(other => other.Members) ?? []];

    private static string[] First(IReadOnlyList<string> names) => [.. names.Take(SubgraphOptions.MostNames)];
}
