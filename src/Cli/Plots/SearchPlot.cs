using Coterie.Cli.Terminal;

namespace Coterie.Cli.Plots;

/// <summary>Keeps the first results of some searches, and draws each at every scale that it offers.</summary>
internal sealed class SearchPlot(PlotFile file)
{
    private const int MostSearches = 24;
    private const int Fringe = 60;

    private readonly List<SearchResult> _results = [];
    private long _count;

    public void Add(SearchResult result)
    {
        _count++;
        if (_count <= MostSearches)
        {
            _results.Add(result);
        }
    }

    public async Task WriteAsync(Graph graph, CancellationToken cancellation)
    {
        List<object> searches = [];
        foreach (SearchResult result in _results)
        {
            // A fringe comes from the whole graph, and would bring the excluded vertices back.
            int fringe = result.Excluded > 0 ? 0 : Fringe;
            List<Subgraph> subgraphs = [];
            foreach (IReadOnlyList<string> members in ScalesOf(result))
            {
                SubgraphOptions piece = new() { Vertices = First(members), Seeds = First(result.Seeds), Fringe = fringe };
                subgraphs.Add(await graph.GetSubgraphAsync(piece, cancellation));
            }

            searches.Add(new { Result = result, Subgraphs = subgraphs });
        }

        file.Write(new { Kind = "searches", Title = graph.Info.Name, Total = _count, Searches = searches });
        Messages.Notes(_count > MostSearches ? [$"The plot has the first {MostSearches} of {_count:N0} communities."] : []);
    }

    private static IEnumerable<IReadOnlyList<string>> ScalesOf(SearchResult result) =>
        [result.Members, .. (result.Details as AutoDetails)?.Alternatives.Select(other => other.Members) ?? []];

    private static string[] First(IReadOnlyList<string> names) => [.. names.Take(SubgraphOptions.MostNames)];
}
