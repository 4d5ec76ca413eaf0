using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Grains.Storage;

namespace Coterie.Grains.Graphs;

/// <summary>Writes an edited version as a new base. Every vertex keeps its number, so no answer changes.</summary>
internal static class Merger
{
    private const string NumbersColumn = "numbers";
    private const string PlacesColumn = "places";

    /// <param name="intend">Records the write before it begins.</param>
    public static async Task<Write> WriteAsync(GraphContent content, GraphOpener opener, IGrainFactory grains, Func<Write, Task> intend, CancellationToken stop)
    {
        (StoredGraph graph, OrderedGraph ordered) = (await opener.OpenAsync(content), await opener.OpenInNameOrderAsync(content));
        (Totals totals, NameIndex sortedNames) = (graph.Totals, ordered.OpenNames());
        Write write = RowsWriter.Plan(Guid.NewGuid(), totals.Numbers, totals.Edges, totals.Weighted, sortedNames.MostBlocks);
        write.MostBlocks[NumbersColumn] = write.MostBlocks[PlacesColumn] = ColumnWriter.MostBlocks(totals.Numbers, (long)sizeof(int) * totals.Numbers);
        await intend(write);

        await using RowsWriter rows = new(grains, write.Id, totals.Weighted);
        await using NamesWriter names = new(grains, new(write.Id, RowsWriter.NamesColumn));
        await foreach (int[] vertices in graph.ScanAsync(Enumerable.Range(0, totals.Numbers)))
        {
            stop.ThrowIfCancellationRequested();
            foreach (int vertex in vertices)
            {
                await rows.AddAsync(graph.Neighbours(vertex), graph.Weights(vertex));
            }
        }

        await sortedNames.CopyToAsync(names, grains, stop);
        Numbering? numbering = ordered.Order is not { } order ? null
            : new(await WriteAsync(order.Numbers, new(write.Id, NumbersColumn), grains), await WriteAsync(order.Places, new(write.Id, PlacesColumn), grains));
        Manifest manifest = await rows.FinishAsync(names.FinishAsync()) with { Totals = totals, Numbering = numbering };
        await Documents.WriteAsync(grains, write.Id, manifest, StoredJson.Default.Manifest);
        return write;
    }

    private static async Task<Column> WriteAsync(int[] values, ColumnId id, IGrainFactory grains)
    {
        await using ColumnWriter column = new(grains, id);
        for (int row = 0; row < values.Length; row++)
        {
            await column.AddAsync(MemoryMarshal.AsBytes(values.AsSpan(row, 1)));
        }

        return await column.FinishAsync();
    }
}
