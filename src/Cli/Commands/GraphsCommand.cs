using System.CommandLine;
using Coterie.Cli.Calls;
using Coterie.Cli.Editing;
using Coterie.Cli.Flags;
using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Commands;

internal sealed class GraphsCommand : Command
{
    public GraphsCommand()
        : base("graphs", "Manage the graphs on a server.")
    {
        Add(new Command("list", "List the graphs.")
            .Listing<GraphFilter, GraphInfo>((coterie, filter, stop) => coterie.FindGraphsAsync(filter, stop), GraphTables.WriteMany));
        AddImport();
        Add(new AppendCommand());
        Add(new EditCommand());
        AddExport();
        Add(new AttributesCommand());
        Add(TableCommands.VerticesOfGraph());
        AddIndex();
        Argument<string> name = NameArgument();
        Add(new Command("versions", "List a graph's versions.") { name }.Asking(
            (coterie, parsed, cancellation) =>
                coterie.ListVersionsAsync(GraphArgument.ParseBareName(parsed.GetRequiredValue(name)), cancellation),
            GraphTables.WriteMany));
        AddRetention();
        AddDelete();
    }

    private static Argument<string> NameArgument(string description = "The graph's name.") => new("NAME") { Description = description };

    private void AddImport()
    {
        Argument<string> name = NameArgument();
        Argument<string> path = new("FILE") { Description = "A graph file, or - for standard input." };
        Command command = new("import", "Store a file as a graph, or as the next version of one.") { name, path };
        OutputFlags outputFlags = new(command);
        ReadingFlags reading = new(command);
        ServerFlag server = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            string graphName = GraphArgument.ParseBareName(parsed.GetRequiredValue(name));
            FileReading options = reading.Read(parsed, parsed.GetRequiredValue(path));
            await using Stream file = InputPaths.Open(parsed.GetRequiredValue(path));
            using Destination output = outputFlags.Open(parsed);
            using CoterieHttpClient coterie = server.Connect(parsed);
            ImportedGraph graph = await GraphUpload.ImportAsync(coterie, graphName, file, options, cancellation);
            output.Commit(graph.Info, GraphTables.WriteOne);
        });
        Add(command);
    }

    private void AddExport()
    {
        Argument<string> name = NameArgument("The graph's name, or NAME@VERSION.");
        Command command = new("export", "Write a graph to a file.") { name };
        OutputFlags outputFlags = new(command, GraphFormats.WritableNames, listsNames: true);
        ServerFlag server = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            (string graphName, int? version) = GraphArgument.ParseName(parsed.GetRequiredValue(name));
            using Destination output = outputFlags.Open(parsed);
            using CoterieHttpClient coterie = server.Connect(parsed);
            await Download.SaveGraphAsync(await coterie.GetGraphAsync(graphName, version, cancellation), output, cancellation);
        });
        Add(command);
    }

    private void AddIndex()
    {
        Argument<string> name = NameArgument();
        Add(new Command("index", "Make a version that has a community index, and wait until that is built.") { name }.Asking(
            async (coterie, parsed, cancellation) =>
            {
                string graphName = GraphArgument.ParseBareName(parsed.GetRequiredValue(name));
                Graph graph = await coterie.IndexAsync(graphName, cancellation: cancellation);
                await IndexWatch.WaitAsync(graph, cancellation);
                return graph.Info;
            },
            GraphTables.WriteOne));
    }

    private void AddRetention()
    {
        Argument<string> name = NameArgument();
        Option<bool> clear = DeclaredFlag.Switch("--clear", "Drop the rules that are not given here.");
        Command command = new("retention", "Show or change how long a graph's old versions and results are kept.") { name, clear };
        DeclaredFlags rules = new(command, OptionSet.Of(typeof(Retention)).Options);
        Add(command.Asking(
            async (coterie, parsed, cancellation) =>
            {
                string graphName = GraphArgument.ParseBareName(parsed.GetRequiredValue(name));
                Retention before = await coterie.GetRetentionAsync(graphName, cancellation);
                Retention after = rules.Apply(parsed, parsed.GetValue(clear) ? new() : before with { });
                if (after != before)
                {
                    await coterie.SetRetentionAsync(graphName, after, cancellation: cancellation);
                }

                return after;
            },
            GraphTables.WriteRetention));
    }

    private void AddDelete()
    {
        Argument<string> name = NameArgument();
        Command command = new("delete", "Delete a graph with all its versions, or only old versions.") { name };
        DeclaredFlags flags = new(command, OptionSet.Of(typeof(OldVersions)).Options);
        ServerFlag server = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            string graphName = GraphArgument.ParseBareName(parsed.GetRequiredValue(name));
            using CoterieHttpClient coterie = server.Connect(parsed);
            switch (flags.Apply(parsed, new OldVersions()))
            {
                case { Version: not null, Before: not null }:
                    throw Usage.Error("Give either --version or --before.");
                case { Version: { } version }:
                    await coterie.DeleteVersionAsync(graphName, version, cancellation: cancellation);
                    Messages.Say($"Deleted version {version} of {graphName}.");
                    break;
                case { Before: { } oldest }:
                    await coterie.DeleteVersionsBeforeAsync(graphName, oldest, cancellation: cancellation);
                    Messages.Say($"Deleted the versions of {graphName} before {oldest}.");
                    break;
                default:
                    await coterie.DeleteGraphAsync(graphName, cancellation: cancellation);
                    Messages.Say($"Deleted {graphName}.");
                    break;
            }
        });
        Add(command);
    }

    private sealed record OldVersions
    {
        [Option("Delete only this version, which must not be the latest.", AtLeast = 1)]
        public int? Version { get; init; }

        [Option("Delete only the versions before this one.", AtLeast = 1)]
        public int? Before { get; init; }
    }
}
