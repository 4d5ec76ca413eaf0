using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Plots;
using Coterie.Cli.Server;
using Coterie.Contracts.Methods;

namespace Coterie.Cli.Commands;

internal sealed class DetectCommand : Command
{
    private readonly Option<bool> _detach =
        new("--detach") { Description = "Leave the job running on the server, and print it instead of its result.", Arity = ArgumentArity.Zero };

    private readonly MethodFlags _method;
    private readonly ResultFlags _result;
    private readonly GraphArgument _graph;

    public DetectCommand()
        : base("detect", "Find all communities of a graph.")
    {
        Add(_detach);
        (_method, _result, _graph) = (new(this, MethodCatalog.Jobs), new(this), new(this, "threads", "jobMemory"));
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (JsonObject method, ResultOptions options, bool detach) = (_method.Read(parsed), _result.Read(parsed), parsed.GetValue(_detach));
        using Destination output = _result.Output.Open(parsed);
        using PlotFile? plot = _result.Plot.Open(parsed);
        if (detach && _graph.IsFile(parsed))
        {
            throw Usage.Error("--detach needs a graph on a server, since a file's job ends with this command; see 'coterie graphs import'.");
        }

        if (method.ContainsKey("from") && _graph.IsFile(parsed))
        {
            throw Usage.Error("--from needs a graph on a server, where the earlier job is; see 'coterie graphs import'.");
        }

        if (detach && (!OutputFlags.ResultFormats.Contains(output.Format) || options != new ResultOptions() || plot is not null))
        {
            throw Usage.Error("--detach prints the job and not its result; choose the result's part, format and plot with 'coterie jobs result'.");
        }

        using OpenGraph graph = await _graph.OpenAsync(parsed, cancellation);
        Messages.Notes(graph.FreshNotes);

        // Not cancelled, since only a job whose id is known can be stopped.
        JsonElement started = await graph.Api.ReadJsonAsync(graph.Post("jobs", method), CancellationToken.None);
        if (detach)
        {
            output.Commit(started, JobTables.WriteOne);
            return;
        }

        string id = started.GetProperty("id").ToString();
        RemoteJob job = new(graph.Api, id, outlivesCommand: !_graph.IsFile(parsed));
        await job.FollowAsync(cancellation);
        await job.SaveResultAsync(options, output, cancellation);
        await (plot is null ? Task.CompletedTask : JobPlot.WriteAsync(plot, graph.Api, id, options.Level, cancellation));
    }
}
