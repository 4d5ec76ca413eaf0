using Coterie.Cli.Terminal;
using Coterie.Silo;

namespace Coterie.Cli.Plots;

/// <summary>Keeps the first results of some searches, and draws each at every scale that it offers.</summary>
internal sealed class SearchPlot(PlotFile file)
{
    private const int MostSearches = 24;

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
        file.Write(await PlotPages.OfSearchesAsync(graph, _results, _count, cancellation));
        Messages.Notes(_count > MostSearches ? [$"The plot has the first {MostSearches} of {_count:N0} communities."] : []);
    }
}
