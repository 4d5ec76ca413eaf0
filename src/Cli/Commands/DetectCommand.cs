using System.CommandLine;
using Coterie.Cli.Calls;
using Coterie.Cli.Flags;
using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Plots;
using Coterie.Cli.Tables;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Methods;
using Coterie.Engine.Export;

namespace Coterie.Cli.Commands;

internal sealed class DetectCommand : Command
{
    private readonly Option<bool> _detach =
        DeclaredFlag.Switch("--detach", "Leave the job running on the server, and print it instead of its result.");

    private readonly MethodFlags _method;
    private readonly ResultFlags _result;
    private readonly GraphArgument _graph;

    public DetectCommand()
        : base("detect", "Find all communities of a graph.")
    {
        Add(_detach);
        _method = new(this, MethodCatalog.Jobs);
        _result = new(this);
        _graph = new(this, "threads", "jobMemory");
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        JobMethod method = _method.Read<JobMethod>(parsed);
        ResultOptions options = _result.Read(parsed);
        bool detach = parsed.GetValue(_detach);
        using Destination output = _result.Output.Open(parsed);
        using PlotFile? plot = _result.Plot.Open(parsed);
        if (detach && _graph.IsFile(parsed))
        {
            throw Usage.Error(
                "--detach needs a graph on a server, since a file's job ends with this command; see 'coterie graphs import'.");
        }

        if (method.Within is not null && _graph.IsFile(parsed))
        {
            throw Usage.Error("--within needs a graph on a server, where the earlier job is; see 'coterie graphs import'.");
        }

        if (method is UpdatableMethod { From: { } earlier } && JobOrFile.IsJob(earlier) && _graph.IsFile(parsed))
        {
            throw Usage.Error("--from needs a graph on a server, where the earlier job is; see 'coterie graphs import'.");
        }

        if (detach && (!OutputFlags.ResultFormats.Contains(output.Format) || options != new ResultOptions() || plot is not null))
        {
            throw Usage.Error(
                "--detach prints the job and not its result; choose the result's part, format and plot with 'coterie jobs result'.");
        }

        if (method.AllLevels && output.Format != "table")
        {
            ExportFormats.CheckHoldsAllLevels(output.Format);
        }

        if (method is UpdatableMethod { From: { } path } updatable && !JobOrFile.IsJob(path))
        {
            method = await StartingFile.ReadAsync(updatable, path, cancellation);
        }

        using OpenGraph graph = await _graph.OpenAsync(parsed, cancellation);
        Messages.Notes(graph.FreshNotes);

        // The start is not cancelled, since only a job whose id is known can be stopped.
        Job job = await graph.Graph.StartJobAsync(method, null, CancellationToken.None);
        if (detach)
        {
            output.Commit(job.Info, JobTables.WriteOne);
            return;
        }

        JobWatch watch = new(job, outlivesCommand: !_graph.IsFile(parsed));
        await watch.FollowAsync(cancellation);
        await watch.SaveResultAsync(options, output, cancellation);
        if (plot is not null)
        {
            await plot.WriteJobAsync(job, options.Level, cancellation);
        }
    }
}
