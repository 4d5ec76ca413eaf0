using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Terminal;
using Coterie.Formats;
using Coterie.Formats.Containers;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Calls;

internal static class Download
{
    public static Task SaveGraphAsync(Graph graph, Destination output, CancellationToken cancellation) =>
        SaveAsync(output, stream => graph.ExportAsync(stream, output.ForExport, cancellation));

    /// <param name="export">Writes to the stream, and returns notes on what the format cannot hold.</param>
    public static async Task SaveAsync(Destination output, Func<Stream, Task<IReadOnlyList<string>>> export)
    {
        await using DestinationStream stream = new(output);
        Messages.Notes(await export(stream));
        output.Commit();
    }

    /// <summary>Reads a graph into a sink by way of a scratch file, since a reader passes over its input more than once.</summary>
    public static async Task ReadGraphAsync(Graph graph, string format, IGraphSink sink, CancellationToken cancellation)
    {
        await using Stream copy = InputPaths.CreateScratchFile();
        Messages.Notes(await graph.ExportAsync(copy, format, cancellation));
        using UnpackedFile file = new(copy, null, new(long.MaxValue, NameBytes: int.MaxValue), cancellation);
        GraphReader.Read(file, new() { Format = format }, sink);
    }
}
