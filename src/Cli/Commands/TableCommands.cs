using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Commands;

/// <summary>The commands that print a sorted page of vertices or communities.</summary>
internal static class TableCommands
{
    public static Command VerticesOfGraph()
    {
        Argument<string> name = new("NAME") { Description = "The graph's name, or NAME@VERSION." };
        Command command = new("vertices", "Find, filter and sort a graph's vertices.") { name };
        Func<ParseResult, VertexTableOptions> read = AddChoice<VertexTableOptions>(command);
        return command.Asking(
            async (coterie, parsed, cancellation) =>
            {
                VertexTableOptions options = read(parsed);
                (string graph, int? version) = GraphArgument.ParseName(parsed.GetRequiredValue(name));
                return await (await coterie.GetGraphAsync(graph, version, cancellation)).GetVertexTableAsync(options, cancellation);
            },
            ListingTables.WriteVertices);
    }

    public static Command VerticesOfJob()
    {
        Command command = new("vertices", "List a job's vertices with their communities, or the ranked members of one.");
        Func<ParseResult, JobVertexTableOptions> read = AddChoice<JobVertexTableOptions>(command);
        return AskJob(command, (job, parsed, stop) => job.GetVertexTableAsync(read(parsed), stop), ListingTables.WriteVertices);
    }

    public static Command CommunitiesOfJob()
    {
        Command command = new("communities", "Sort a job's communities by their figures or shares, or list the parts of one.");
        DeclaredFlags flags = new(command, OptionSet.Of(typeof(CommunityTableOptions)).Options);
        return AskJob(
            command,
            (job, parsed, stop) => job.GetCommunityTableAsync(flags.Apply(parsed, new CommunityTableOptions()), stop),
            ListingTables.WriteCommunities);
    }

    private static Func<ParseResult, T> AddChoice<T>(Command command)
        where T : VertexChoice, new()
    {
        Option<string[]> vertices = new("--vertex") { Description = "Only this vertex. It may be repeated.", HelpName = "NAME" };
        command.Add(vertices);
        DeclaredFlags flags = new(command, OptionSet.Of(typeof(T)).Options);
        return parsed => flags.Apply(parsed, new T { Vertices = parsed.GetValue(vertices) is [_, ..] names ? names : null });
    }

    private static Command AskJob<T>(Command command, Func<Job, ParseResult, CancellationToken, Task<T>> ask, Action<Destination, T> write)
        where T : notnull
    {
        Argument<string> id = new("ID") { Description = "The job's id." };
        command.Add(id);
        return command.Asking(
            async (coterie, parsed, stop) =>
                await ask(await coterie.GetJobAsync(JobId.Checked(parsed.GetRequiredValue(id)), stop), parsed, stop),
            write);
    }
}
