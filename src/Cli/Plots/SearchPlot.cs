using System.Text.Json;
using System.Text.Json.Nodes;
using Coterie.Cli.Output;
using Coterie.Cli.Server;

namespace Coterie.Cli.Plots;

/// <summary>Keeps the first results of some searches, and draws each at every scale that it offers.</summary>
internal sealed class SearchPlot(PlotFile file)
{
    private const int MostSearches = 24;
    private const int Fringe = 60;

    private readonly List<JsonElement> _results = [];
    private long _count;

    public void Add(ReadOnlySpan<byte> result)
    {
        if (_count++ < MostSearches)
        {
            _results.Add(JsonElement.Parse(result));
        }
    }

    public async Task WriteAsync(OpenGraph graph, CancellationToken cancellation)
    {
        List<object> searches = [];
        foreach (JsonElement result in _results)
        {
            List<JsonElement> subgraphs = [];
            foreach (JsonElement scale in ScalesOf(result))
            {
                JsonObject body = new() { ["vertices"] = Names(scale, "members"), ["seeds"] = Names(result, "seeds"), ["fringe"] = Fringe };
                subgraphs.Add(await graph.Api.ReadJsonAsync(graph.Post("subgraph", body), cancellation));
            }

            searches.Add(new { Result = result, Subgraphs = subgraphs });
        }

        file.Write(new { Kind = "searches", Title = graph.Name, Total = _count, Searches = searches });
        Messages.Notes(_count > MostSearches ? [$"The plot has the first {MostSearches} of {_count:N0} communities."] : []);
    }

    private static JsonElement[] ScalesOf(JsonElement result) =>
        result.GetProperty("details").TryGetProperty("alternatives", out JsonElement others) ? [result, .. others.EnumerateArray()] : [result];

    private static JsonArray Names(JsonElement owner, string field) =>
        [.. owner.GetProperty(field).EnumerateArray().Take(SubgraphOptions.MostNames).Select(name => (JsonNode)name.ToString())];
}
