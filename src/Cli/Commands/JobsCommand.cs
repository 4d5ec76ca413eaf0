using System.CommandLine;
using Coterie.Cli.Calls;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Plots;
using Coterie.Cli.Tables;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;
using Coterie.Formats;

namespace Coterie.Cli.Commands;

internal sealed class JobsCommand : Command
{
    public JobsCommand()
        : base("jobs", "Manage the jobs on a server.")
    {
        Add(new Command("list", "List the jobs.")
            .Listing<JobFilter, JobInfo>((coterie, filter, stop) => coterie.FindJobsAsync(filter, stop), JobTables.WriteMany));
        AddAnswering(new("show", "Show a job's state and progress."), (job, _) => Task.FromResult(job.Info));
        AddResult();
        Add(TableCommands.CommunitiesOfJob());
        Add(TableCommands.VerticesOfJob());
        AddAnswering(new("cancel", "Stop a job. One that has ended stays as it is."), (job, cancellation) => job.CancelAsync(cancellation));
        AddLabel();
        AddDelete();
    }

    private static Func<ParseResult, string> AddId(Command command)
    {
        Argument<string> id = new("ID") { Description = "The job's id." };
        command.Add(id);
        return parsed => JobId.Checked(parsed.GetRequiredValue(id));
    }

    private void AddAnswering(Command command, Func<Job, CancellationToken, Task<JobInfo>> ask)
    {
        Func<ParseResult, string> id = AddId(command);
        Add(command.Asking(
            async (coterie, parsed, cancellation) => await ask(await coterie.GetJobAsync(id(parsed), cancellation), cancellation),
            JobTables.WriteOne));
    }

    private void AddResult()
    {
        Command command = new("result", "Show the communities that a job has found.");
        Option<bool> wait = DeclaredFlag.Switch("--wait", "Wait for the job to end. Ctrl-C then leaves it running.");
        command.Add(wait);
        Func<ParseResult, string> id = AddId(command);
        ResultFlags result = new(command);
        ServerFlag server = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            ResultOptions options = result.Read(parsed);
            using Destination output = result.Output.Open(parsed);
            using PlotFile? plot = result.Plot.Open(parsed);
            using CoterieHttpClient coterie = server.Connect(parsed);
            Job job = await coterie.GetJobAsync(id(parsed), cancellation);
            JobWatch watch = new(job);
            if (parsed.GetValue(wait))
            {
                await watch.WaitAsync(cancellation);
            }

            await watch.SaveResultAsync(options, output, cancellation);
            if (plot is not null)
            {
                await plot.WriteJobAsync(job, options.Level, cancellation);
            }
        });
        Add(command);
    }

    private void AddLabel()
    {
        Command command = new("label", "Change a job's label.");
        Func<ParseResult, string> id = AddId(command);
        Argument<string> label = new("LABEL") { Description = "The new label. An empty one removes it." };
        command.Add(label);
        Add(command.Asking(
            (coterie, parsed, cancellation) => coterie.LabelJobAsync(id(parsed), parsed.GetRequiredValue(label), cancellation),
            JobTables.WriteOne));
    }

    private void AddDelete()
    {
        Command command = new("delete", "Stop jobs, and delete them with their results.");
        Argument<string[]> ids = new("ID") { Description = "The ids of jobs, unless flags choose them.", Arity = ArgumentArity.ZeroOrMore };
        command.Add(ids);
        DeclaredFlags filter = new(command, OptionSet.Of(typeof(JobFilter)).Options);
        ServerFlag server = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            string[] given = parsed.GetValue(ids) ?? [];
            if ((given.Length > 0) == (filter.FirstGiven(parsed) is not null))
            {
                string fault = given.Length == 0 ? "ID is missing" : "ID does not go with a filter";
                throw Usage.Error($"{fault}; give either the ids of jobs, or flags that choose them, such as --state failed.");
            }

            using CoterieHttpClient coterie = server.Connect(parsed);
            if (given.Length == 0)
            {
                int deleted = await coterie.DeleteJobsAsync(filter.Apply(parsed, new JobFilter()), cancellation);
                Messages.Say($"Deleted {SafeText.Count(deleted, "job")}.");
            }

            foreach (string id in Array.ConvertAll(given, JobId.Checked).Distinct())
            {
                await coterie.DeleteJobAsync(id, cancellation: cancellation);
                Messages.Say($"Deleted job {id}.");
            }
        });
        Add(command);
    }
}
