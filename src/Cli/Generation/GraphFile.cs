using System.Buffers;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Generators;
using Coterie.Formats.Graphs;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Generation;

/// <param name="Loss">What the format could not hold, as a note.</param>
internal sealed record DegreeTally(int[] Degrees, string? Loss = null)
{
    public long Edges { get; } = Degrees.Sum(degree => (long)degree) / 2;
}

/// <summary>Writes a generated graph as its edges come, and counts them on the way.</summary>
internal static class GraphFile
{
    private const int VerticesBetweenPauses = 4096;

    /// <param name="pause">Is told now and then what share is done, and may empty the output.</param>
    public static DegreeTally Write(
        GeneratedGraph graph, string format, IBufferWriter<byte> output, Action<double> pause, CancellationToken cancellation)
    {
        long declared = GraphFormats.Named(format).DeclaresEdges
            ? graph.Edges.TakeWhile(_ => !cancellation.IsCancellationRequested).LongCount()
            : 0;
        GraphWriter writer = GraphFormats.Named(format).CreateWriter(new(graph.Vertices, declared, Weighted: false), output);
        writer.Begin();
        for (int vertex = 0; writer.ListsVertices && vertex < graph.Vertices; vertex++)
        {
            writer.WriteVertex(graph.NameOf(vertex), -1);
            if (vertex % VerticesBetweenPauses == 0)
            {
                Pause(0);
            }
        }

        int[] degrees = graph.CountDegrees(batch =>
        {
            WriteEdges(graph, batch, writer);
            Pause(batch[^1].Low);
        });
        writer.Finish();
        return new(degrees, writer.LossWith(isolated: degrees.AsSpan().Count(0)));

        void Pause(int vertex)
        {
            cancellation.ThrowIfCancellationRequested();

            // An edge is written with its lower end, so the early vertices have most.
            pause(1 - Math.Pow(1 - ((double)vertex / graph.Vertices), 2));
        }
    }

    private static void WriteEdges(GeneratedGraph graph, (int Low, int High)[] batch, GraphWriter writer)
    {
        if (graph.Names is { } names)
        {
            Array.ForEach(batch, edge => writer.WriteEdge(names[edge.Low], names[edge.High], 1));
            return;
        }

        foreach ((int source, int target) in Array.ConvertAll(batch, edge => (graph.NumberOf(edge.Low), graph.NumberOf(edge.High))))
        {
            writer.WriteEdge(source, target);
        }
    }
}
