using System.CommandLine;
using Coterie.Cli.Calls;
using Coterie.Cli.Flags;
using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Plots;
using Coterie.Cli.Tables;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Methods;
using Coterie.Formats;
using Coterie.Formats.Registry;
using Coterie.Formats.VertexTables;

namespace Coterie.Cli.Commands;

internal sealed class LocalCommand : Command
{
    private readonly Option<string[]> _seeds =
        new("--seed") { HelpName = "VERTEX", Description = "A seed. Repeat it to find one community for a set." };
    private readonly Option<string> _each = DeclaredFlag.ForFile("--each", "A search for each line; tabs separate the seeds of a set.");
    private readonly Option<bool> _eachVertex = DeclaredFlag.Switch("--each-vertex", "A search from each vertex.");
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
        _method = new(this, MethodCatalog.Searches);
        _output = new(this, [.. OutputFlags.ResultFormats, .. GraphFormats.MarkedGraphNames, "parquet"], listsNames: true);
        _plot = new(this);
        _graph = new(this);
        SetAction(RunAsync);
    }

    private static SearchResultWriter CreateWriter(Destination output, SearchMethod method, bool batch) =>
        GraphFormats.MarkedGraphNames.Contains(output.Format)
            ? new MarkedGraph()
            : SearchResultWriter.Create(output.Format, method, batch, output.Buffer, output.Verbatim);

    private static async Task FinishAsync(
        SearchResultWriter writer, Graph graph, Destination output, SearchPlot? plot, CancellationToken cancellation)
    {
        writer.Finish();
        if (writer is MarkedGraph marked)
        {
            await marked.WriteGraphAsync(graph, output, cancellation);
        }

        output.Commit();
        if (plot is not null)
        {
            await plot.WriteAsync(graph, cancellation);
        }
    }

    private static async Task<int> SearchOnceAsync(
        OpenGraph graph, SearchMethod method, string[] seeds, Destination output, SearchPlot? plot, CancellationToken cancellation)
    {
        Task<SearchResult> search = graph.Graph.FindCommunityAsync(seeds, method, cancellation);
        SearchResult result = await ProgressBar.RunAsync(report => IndexWatch.BesideAsync(search, graph.Graph, report, cancellation));
        Messages.Notes(graph.FreshNotes);
        SearchResultWriter writer = output.Format == "table" ? new SearchReport(output) : CreateWriter(output, method, batch: false);
        writer.Write(new(seeds, result, null));
        plot?.Add(result);
        await FinishAsync(writer, graph.Graph, output, plot, cancellation);
        return ExitCodes.Success;
    }

    /// <param name="queries">Null for a search from each vertex.</param>
    private static async Task<int> SearchManyAsync(
        OpenGraph graph, SearchMethod method, List<string[]>? queries, Destination output, SearchPlot? plot, CancellationToken cancellation)
    {
        Messages.Notes(graph.FreshNotes);
        long total = queries?.Count ?? graph.Info.Vertices;
        long done = 0;
        long failed = 0;
        SearchResultWriter writer = output.Format == "table"
            ? new BatchTable(output, method, queries?.Max(seeds => seeds.Sum(seed => seed.Length + 2) - 2) ?? 16)
            : CreateWriter(output, method, batch: true);
        SearchError? firstError = await ProgressBar.RunAsync(WriteAllAsync, wanted: !output.IsTerminal);
        if (done != total)
        {
            throw new CoterieException(ErrorCodes.Unavailable, $"The server answered only {done} of {total} searches.");
        }

        await FinishAsync(writer, graph.Graph, output, plot, cancellation);
        if (firstError is null)
        {
            return ExitCodes.Success;
        }

        Messages.Error($"{failed:N0} of {SafeText.Count(total, "search", "searches")} failed. The first: {firstError.Message}");
        return ExitCodes.Failure;

        async Task<SearchError?> WriteAllAsync(Action<string, double> report)
        {
            SearchError? first = null;
            await using IAsyncEnumerator<SearchError?> errors =
                WriteEachAsync(graph.Graph, method, queries, writer, plot, cancellation).GetAsyncEnumerator(cancellation);
            for (bool hasMore = await IndexWatch.BesideAsync(errors.MoveNextAsync().AsTask(), graph.Graph, report, cancellation);
                hasMore;
                hasMore = await errors.MoveNextAsync())
            {
                SearchError? error = errors.Current;
                failed += error is null ? 0 : 1;
                first ??= error;
                output.FlushIfDue();
                done++;
                report("searching", (double)done / total);
            }

            return first;
        }
    }

    /// <summary>Writes the outcomes one by one, and gives the error of each, or null.</summary>
    private static IAsyncEnumerable<SearchError?> WriteEachAsync(
        Graph graph, SearchMethod method, List<string[]>? queries, SearchResultWriter writer, SearchPlot? plot, CancellationToken stop)
    {
        if (writer is JsonResultWriter json && plot is null)
        {
            // Parsing a server's lines only to write them again would make a batch about a tenth slower.
            return graph.FindCommunitiesAsJsonAsync(queries, method, stop).Select(outcome =>
            {
                json.Write(outcome);
                return outcome.Error;
            });
        }

        IAsyncEnumerable<SearchOutcome> outcomes = queries is null
            ? graph.FindCommunityOfEachVertexAsync(method, stop)
            : graph.FindCommunitiesAsync(queries, method, stop);
        return outcomes.Select(outcome =>
        {
            if (outcome.Result is { } result)
            {
                plot?.Add(result);
            }

            writer.Write(outcome);
            return outcome.Error;
        });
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

        SearchMethod method = _method.Read<SearchMethod>(parsed);
        List<string[]>? queries = each is null ? null : await InputPaths.ReadAsync(each, SeedFile.Read, cancellation);
        using Destination output = _output.Open(parsed);
        using PlotFile? page = _plot.Open(parsed);
        SearchPlot? plot = page is null ? null : new(page);
        using OpenGraph graph = await _graph.OpenAsync(parsed, cancellation, forSearches: true);
        return seeds.Length > 0
            ? await SearchOnceAsync(graph, method, seeds, output, plot, cancellation)
            : await SearchManyAsync(graph, method, queries, output, plot, cancellation);
    }
}
