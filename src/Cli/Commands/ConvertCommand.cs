using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Server;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Commands;

/// <summary>Imports into a private server and exports, so that the file holds exactly the graph that a search would see.</summary>
internal sealed class ConvertCommand : Command
{
    public ConvertCommand()
        : base("convert", "Write a graph file in another format.")
    {
        Argument<string> input = new("IN") { Description = "A graph file, or - for standard input." };
        Argument<string> path = new("OUT") { Description = "The file to write, in the format of its extension, or - for standard output." };
        Add(input);
        Add(path);
        (OutputFlags outputFlags, ReadingFlags reading) = (new(this, GraphFormats.WritableNames, path), new(this));
        SetAction(async (parsed, cancellation) =>
        {
            using Destination output = outputFlags.Open(parsed);
            string file = parsed.GetRequiredValue(input);
            using OpenGraph graph =
                await OpenGraph.FromFileAsync(file, reading.Read(parsed, file), SettingFlags<EngineSettings>.FromEnvironment(), cancellation);
            Messages.Notes(graph.FreshNotes);
            await Download.SaveAsync(graph.Api, Download.GraphRoute(graph.Name, graph.Version, output.Format), output, cancellation);
        });
    }
}
