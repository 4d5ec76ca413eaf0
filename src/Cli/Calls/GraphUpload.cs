using Coterie.Cli.Input;
using Coterie.Cli.Terminal;

namespace Coterie.Cli.Calls;

/// <param name="Info">The graph's own, but with the notes of every file that was read.</param>
internal sealed record ImportedGraph(Graph Graph, GraphInfo Info);

/// <summary>Imports with a progress bar.</summary>
internal static class GraphUpload
{
    /// <summary>Imports a file, and then any table of attributes.</summary>
    public static async Task<ImportedGraph> ImportAsync(
        ICoterie coterie, string name, Stream file, FileReading reading, CancellationToken cancellation)
    {
        await using Stream? table = reading.Table is null ? null : InputPaths.Open(reading.Table.Path);
        Graph graph = await WithBarAsync(progress => coterie.ImportAsync(name, file, reading.Graph, progress, cancellation: cancellation));
        if (table is null)
        {
            return new(graph, graph.Info);
        }

        Graph both = await SetAttributesAsync(coterie, name, table, reading.Table!.Options, cancellation);
        return new(both, both.Info with { Notes = [.. graph.Info.Notes, .. both.Info.Notes] });
    }

    public static Task<Graph> SetAttributesAsync(
        ICoterie coterie, string name, Stream table, AttributeOptions options, CancellationToken cancellation) =>
        WithBarAsync(progress => coterie.SetAttributesAsync(name, table, options, progress, cancellation: cancellation));

    public static Task<Graph> WithBarAsync(Func<IProgress<ImportProgress>, Task<Graph>> upload) =>
        ProgressBar.RunAsync(report => upload(new BarProgress(report)));

    private sealed class BarProgress(Action<string, double> report) : IProgress<ImportProgress>
    {
        public void Report(ImportProgress value) => report(value.Phase, value.Fraction);
    }
}
