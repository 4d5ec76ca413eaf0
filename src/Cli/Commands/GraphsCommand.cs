using System.CommandLine;
using System.Text.Json;
using Coterie.Cli.Editing;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Server;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Commands;

internal sealed class GraphsCommand : Command
{
    public GraphsCommand()
        : base("graphs", "Manage the graphs on a server.")
    {
        Add(new Command("list", "List the graphs.").Asking(HttpMethod.Get, _ => "graphs", GraphTables.WriteMany));
        AddImport();
        Add(new EditCommand());
        AddExport();
        Add(new AttributesCommand());
        Argument<string> name = NameArgument();
        Add(new Command("versions", "List a graph's versions.") { name }
            .Asking(HttpMethod.Get, parsed => $"graphs/{GraphArgument.ParseBareName(parsed.GetRequiredValue(name))}/versions", GraphTables.WriteMany));
        AddDelete();
    }

    private static Argument<string> NameArgument(string description = "The graph's name.") => new("NAME") { Description = description };

    private void AddImport()
    {
        Argument<string> name = NameArgument(), path = new("FILE") { Description = "A graph file, or - for standard input." };
        Command command = new("import", "Store a file as a graph, or as the next version of one.") { name, path };
        (OutputFlags outputFlags, ReadingFlags reading, ServerFlag server) = (new(command), new(command), new(command));
        command.SetAction(async (parsed, cancellation) =>
        {
            string graphName = GraphArgument.ParseBareName(parsed.GetRequiredValue(name));
            ReadingOptions options = reading.Read(parsed, parsed.GetRequiredValue(path));
            await using Stream file = InputPaths.Open(parsed.GetRequiredValue(path));
            using Destination output = outputFlags.Open(parsed);
            using ApiClient api = server.Connect(parsed);
            JsonElement graph = await GraphUpload.ImportAsync(api, graphName, file, options, cancellation);
            output.Commit(graph, GraphTables.WriteOne);
        });
        Add(command);
    }

    private void AddExport()
    {
        Argument<string> name = NameArgument("The graph's name, or NAME@VERSION.");
        Command command = new("export", "Write a graph to a file.") { name };
        (OutputFlags outputFlags, ServerFlag server) = (new(command, GraphFormats.WritableNames), new(command));
        command.SetAction(async (parsed, cancellation) =>
        {
            (string graphName, int? version) = GraphArgument.ParseName(parsed.GetRequiredValue(name));
            using Destination output = outputFlags.Open(parsed);
            using ApiClient api = server.Connect(parsed);
            await Download.SaveAsync(api, Download.GraphRoute(graphName, version, output.Format), output, cancellation);
        });
        Add(command);
    }

    private void AddDelete()
    {
        Argument<string> name = NameArgument();
        Command command = new("delete", "Delete a graph with all its versions.") { name };
        ServerFlag server = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            string graphName = GraphArgument.ParseBareName(parsed.GetRequiredValue(name));
            using ApiClient api = server.Connect(parsed);
            (await api.SendAsync(new(HttpMethod.Delete, $"graphs/{graphName}"), cancellation)).Dispose();
            Messages.Say($"Deleted {graphName}.");
        });
        Add(command);
    }
}
