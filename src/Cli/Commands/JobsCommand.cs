using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Plots;
using Coterie.Cli.Server;
using Coterie.Contracts.Jobs;

namespace Coterie.Cli.Commands;

internal sealed class JobsCommand : Command
{
    public JobsCommand()
        : base("jobs", "Manage the jobs on a server.")
    {
        Add(new Command("list", "List the jobs.").Asking(HttpMethod.Get, _ => "jobs", JobTables.WriteMany));
        AddAnswering(new("show", "Show a job's state and progress."), HttpMethod.Get, "");
        AddResult();
        AddAnswering(new("cancel", "Stop a job. One that has ended stays as it is."), HttpMethod.Post, "/cancel");
        AddDelete();
    }

    private static Func<ParseResult, string> AddId(Command command)
    {
        Argument<string> id = new("ID") { Description = "The job's id." };
        command.Add(id);
        return parsed => JobId.Checked(parsed.GetRequiredValue(id));
    }

    private void AddAnswering(Command command, HttpMethod method, string route)
    {
        Func<ParseResult, string> id = AddId(command);
        Add(command.Asking(method, parsed => $"jobs/{id(parsed)}{route}", JobTables.WriteOne));
    }

    private void AddResult()
    {
        Command command = new("result", "Show the communities that a job has found.");
        Option<bool> wait = new("--wait") { Description = "Wait for the job to end. Ctrl-C then leaves it running.", Arity = ArgumentArity.Zero };
        command.Add(wait);
        (Func<ParseResult, string> id, ResultFlags result, ServerFlag server) = (AddId(command), new(command), new(command));
        command.SetAction(async (parsed, cancellation) =>
        {
            ResultOptions options = result.Read(parsed);
            using Destination output = result.Output.Open(parsed);
            using PlotFile? plot = result.Plot.Open(parsed);
            using ApiClient api = server.Connect(parsed);
            RemoteJob job = new(api, id(parsed));
            await (parsed.GetValue(wait) ? job.WaitAsync(cancellation) : Task.CompletedTask);
            await job.SaveResultAsync(options, output, cancellation);
            await (plot is null ? Task.CompletedTask : JobPlot.WriteAsync(plot, api, id(parsed), options.Level, cancellation));
        });
        Add(command);
    }

    private void AddDelete()
    {
        Command command = new("delete", "Stop jobs, and delete them with their results.");
        Argument<string[]> ids = new("ID") { Description = "The ids of one or more jobs.", Arity = ArgumentArity.OneOrMore };
        command.Add(ids);
        ServerFlag server = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            using ApiClient api = server.Connect(parsed);
            foreach (string id in Array.ConvertAll(parsed.GetRequiredValue(ids), JobId.Checked).Distinct())
            {
                (await api.SendAsync(new(HttpMethod.Delete, $"jobs/{id}"), cancellation)).Dispose();
                Messages.Say($"Deleted job {id}.");
            }
        });
        Add(command);
    }
}
