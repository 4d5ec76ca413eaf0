using System.CommandLine;
using Coterie.Cli.Calls;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Terminal;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Commands;

/// <summary>Imports into an engine and exports, so that the file holds exactly the graph that a search would see.</summary>
internal sealed class ConvertCommand : Command
{
    public ConvertCommand()
        : base("convert", "Write a graph file in another format.")
    {
        Argument<string> input = new("IN") { Description = "A graph file, or - for standard input." };
        Argument<string> path = new("OUT") { Description = "The file to write, in the format of its extension, or - for standard output." };
        Add(input);
        Add(path);
        OutputFlags outputFlags = new(this, GraphFormats.WritableNames, path, listsNames: true);
        ReadingFlags reading = new(this, storesGraph: false);
        SetAction(async (parsed, cancellation) =>
        {
            using Destination output = outputFlags.Open(parsed);
            string file = parsed.GetRequiredValue(input);
            FileReading how = reading.Read(parsed, file);
            using OpenGraph graph = await OpenGraph.FromFileAsync(file, how, EnvironmentSettings.Read<EngineSettings>(), cancellation);
            Messages.Notes(graph.FreshNotes);
            await Download.SaveGraphAsync(graph.Graph, output, cancellation);
        });
    }
}
