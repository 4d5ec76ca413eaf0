using System.CommandLine;
using Coterie.Cli.Calls;
using Coterie.Cli.Flags;
using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;
using Coterie.Engine.Export;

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
        OutputFlags outputFlags = new(command);
        DeclaredFlags flags = ReadingFlags.TableFlags(command);
        ServerFlag server = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            string graph = GraphArgument.ParseBareName(parsed.GetRequiredValue(name));
            string table = parsed.GetRequiredValue(path);
            AttributeOptions options = flags.Apply(parsed, new AttributeOptions { FileName = InputPaths.NameOf(table) });
            await using Stream file = InputPaths.Open(table);
            using Destination output = outputFlags.Open(parsed);
            using CoterieHttpClient coterie = server.Connect(parsed);
            Graph made = await GraphUpload.SetAttributesAsync(coterie, graph, file, options, cancellation);
            output.Commit(made.Info, GraphTables.WriteOne);
        });
        Add(command);
    }

    private void AddExport()
    {
        Argument<string> name = new("NAME") { Description = "The graph's name, or NAME@VERSION." };
        Command command = new("export", "Write a table with a row for each vertex.") { name };
        OutputFlags outputFlags = new(command, ExportFormats.Attributes, listsNames: true);
        ServerFlag server = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            (string graphName, int? version) = GraphArgument.ParseName(parsed.GetRequiredValue(name));
            using Destination output = outputFlags.Open(parsed);
            using CoterieHttpClient coterie = server.Connect(parsed);
            Graph graph = await coterie.GetGraphAsync(graphName, version, cancellation);
            await using DestinationStream stream = new(output);
            await graph.ExportAttributesAsync(stream, output.ForExport, cancellation);
            output.Commit();
        });
        Add(command);
    }
}
