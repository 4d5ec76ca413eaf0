using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Plots;
using Coterie.Cli.Server;
using Coterie.Contracts.Methods;
using Coterie.Formats;
using Coterie.Formats.Registry;
using Coterie.Formats.Results;
using Coterie.Formats.VertexTables;

namespace Coterie.Cli.Commands;

internal sealed class LocalCommand : Command
{
    // Even if every character must be escaped, a part stays well within the default limit on a request.
    private const int CharactersPerPart = 2 << 20;

    private readonly Option<string[]> _seeds = new("--seed") { HelpName = "VERTEX", Description = "A seed. Repeat it to find one community for a set." };
    private readonly Option<string> _each = new("--each") { HelpName = "FILE", Description = "A search for each line; tabs separate the seeds of a set." };
    private readonly Option<bool> _eachVertex = new("--each-vertex") { Description = "A search from each vertex.", Arity = ArgumentArity.Zero };
    private readonly MethodFlags _method;
    private readonly OutputFlags _output;
    private readonly PlotFlag _plot;
    private readonly GraphArgument _graph;

    public LocalCommand()
        : base("local", "Find the community of a seed, or of many seeds one by one.")
    {
        Add(_seeds);
        Add(_each);
        Add(_eachVertex);
        (_method, _output) = (new(this, MethodCatalog.Searches), new(this, [.. OutputFlags.ResultFormats, .. GraphFormats.MarkedGraphNames]));
        (_plot, _graph) = (new(this), new(this));
        SetAction(RunAsync);
    }

    private static JsonArray Names(IEnumerable<string> names) => [.. names.Select(name => (JsonNode)name)];

    private static SearchResultWriter CreateWriter(Destination output, bool batch) =>
        GraphFormats.MarkedGraphNames.Contains(output.Format) ? new MarkedGraph() : SearchResultWriter.Create(output.Format, batch, output.Buffer);

    private static async Task FinishAsync(SearchResultWriter writer, OpenGraph graph, Destination output, SearchPlot? plot, CancellationToken cancellation)
    {
        writer.Finish();
        await (writer is MarkedGraph marked ? marked.WriteGraphAsync(graph, output, cancellation) : Task.CompletedTask);
        output.Commit();
        await (plot?.WriteAsync(graph, cancellation) ?? Task.CompletedTask);
    }

    private static async Task<int> SearchOnceAsync(
        OpenGraph graph, JsonObject method, string[] seeds, Destination output, SearchPlot? plot, CancellationToken cancellation)
    {
        JsonElement result = await graph.Api.ReadJsonAsync(graph.Post("local", method, ("seeds", Names(seeds))), cancellation);
        Messages.Notes(graph.FreshNotes);
        SearchResultWriter writer = output.Format == "table" ? new SearchReport(output) : CreateWriter(output, batch: false);
        writer.Write(JsonMarshal.GetRawUtf8Value(result).ToArray());
        plot?.Add(JsonMarshal.GetRawUtf8Value(result));
        await FinishAsync(writer, graph, output, plot, cancellation);
        return ExitCodes.Success;
    }

    /// <param name="queries">Null for a search from each vertex.</param>
    private static async Task<int> SearchManyAsync(
        OpenGraph graph, JsonObject method, List<string[]>? queries, Destination output, SearchPlot? plot, CancellationToken cancellation)
    {
        Messages.Notes(graph.FreshNotes);
        long total = queries?.Count ?? graph.Info.GetProperty("vertices").GetInt32(), done = 0, failed = 0;
        SearchResultWriter writer = output.Format == "table"
            ? new BatchTable(output, queries?.Max(seeds => seeds.Sum(seed => seed.Length + 2) - 2) ?? 16)
            : CreateWriter(output, batch: true);
        IEnumerable<HttpRequestMessage> requests = queries is null
            ? [graph.Post("local/batch", method, ("eachVertex", true))]
            : Split(queries).Select(part => graph.Post("local/batch", method, ("queries", part)));
        string? firstError = await ProgressBar.RunAsync(
            async report =>
            {
                string? first = null;
                await foreach (ReadOnlyMemory<byte> line in requests.ToAsyncEnumerable().SelectMany(request => graph.Api.ReadLinesAsync(request, cancellation)))
                {
                    // Inside a name, these quotes would be escaped.
                    if (line.Span.IndexOf("],\"error\":{\""u8) >= 0)
                    {
                        failed++;
                        first ??= ApiClient.ErrorIn(JsonElement.Parse(line.Span).GetProperty("error")).Message;
                    }
                    else
                    {
                        plot?.Add(line.Span);
                    }

                    writer.Write(line);
                    output.FlushIfDue();
                    report("searching", (double)++done / total);
                }

                return first;
            },
            wanted: !output.IsTerminal);
        if (done != total)
        {
            throw new CoterieException(ErrorCodes.Unavailable, $"The server answered only {done} of {total} searches.");
        }

        await FinishAsync(writer, graph, output, plot, cancellation);
        if (failed > 0)
        {
            Messages.Error($"{failed:N0} of {SafeText.Count(total, "search", "searches")} failed. The first: {firstError}");
        }

        return failed > 0 ? ExitCodes.Failure : ExitCodes.Success;
    }

    private static IEnumerable<JsonArray> Split(List<string[]> queries)
    {
        for (int next = 0; next < queries.Count;)
        {
            JsonArray part = [];
            for (long characters = 0; next < queries.Count && characters < CharactersPerPart; next++)
            {
                part.Add((JsonNode)Names(queries[next]));
                characters += queries[next].Sum(seed => seed.Length + 4L);
            }

            yield return part;
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string[] seeds = parsed.GetValue(_seeds) ?? [];
        string? each = parsed.GetValue(_each);
        if ((seeds.Length > 0 ? 1 : 0) + (each is not null ? 1 : 0) + (parsed.GetValue(_eachVertex) ? 1 : 0) != 1)
        {
            throw Usage.Error("Say where to start with exactly one of --seed, --each and --each-vertex.");
        }

        if (each == InputPaths.StandardInput && _graph.Text(parsed) == InputPaths.StandardInput)
        {
            throw Usage.Error("The graph and the seeds cannot both come from standard input.");
        }

        JsonObject method = _method.Read(parsed);
        List<string[]>? queries = each is null ? null : await InputPaths.ReadAsync(each, SeedFile.Read, cancellation);
        using Destination output = _output.Open(parsed);
        using PlotFile? page = _plot.Open(parsed);
        SearchPlot? plot = page is null ? null : new(page);
        using OpenGraph graph = await _graph.OpenAsync(parsed, cancellation);
        return seeds.Length > 0
            ? await SearchOnceAsync(graph, method, seeds, output, plot, cancellation)
            : await SearchManyAsync(graph, method, queries, output, plot, cancellation);
    }
}
