using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Server;
using Coterie.Contracts.Options;
using Coterie.Silo.Http;

namespace Coterie.Cli.Commands;

internal sealed class AttributesCommand : Command
{
    public AttributesCommand()
        : base("attributes", "Give a graph's vertices attributes, or write those that they have.")
    {
        AddImport();
        AddExport();
    }

    private void AddImport()
    {
        Argument<string> name = new("NAME") { Description = "The graph's name." };
        Argument<string> path = new("FILE") { Description = "A table with a row for each vertex, or - for standard input." };
        Command command = new("import", "Add a table's columns to a graph, as its next version.") { name, path };
        (OutputFlags outputFlags, DeclaredFlags flags, ServerFlag server) = (new(command), ReadingFlags.TableFlags(command), new(command));
        command.SetAction(async (parsed, cancellation) =>
        {
            string graph = GraphArgument.ParseBareName(parsed.GetRequiredValue(name));
            AttributeOptions options = flags.Apply(parsed, new AttributeOptions { FileName = InputPaths.NameOf(parsed.GetRequiredValue(path)) });
            await using Stream file = InputPaths.Open(parsed.GetRequiredValue(path));
            using Destination output = outputFlags.Open(parsed);
            using ApiClient api = server.Connect(parsed);
            output.Commit(await GraphUpload.SetAttributesAsync(api, graph, file, options, cancellation), GraphTables.WriteOne);
        });
        Add(command);
    }

    private void AddExport()
    {
        Argument<string> name = new("NAME") { Description = "The graph's name, or NAME@VERSION." };
        Command command = new("export", "Write a table with a row for each vertex.") { name };
        (OutputFlags outputFlags, ServerFlag server) = (new(command, OptionSet.Of(typeof(AttributesQuery)).Find("format")!.Declared.Choices!), new(command));
        command.SetAction(async (parsed, cancellation) =>
        {
            (string graph, int? version) = GraphArgument.ParseName(parsed.GetRequiredValue(name));
            using Destination output = outputFlags.Open(parsed);
            using ApiClient api = server.Connect(parsed);
            string query = ApiClient.Query(new AttributesQuery { Version = version, Format = output.Format });
            await Download.SaveAsync(api, $"graphs/{graph}/attributes?{query}", output, cancellation);
        });
        Add(command);
    }
}
