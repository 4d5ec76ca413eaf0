using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Edits;

/// <summary>Writes an edited version as a new base. Every vertex keeps its number, so no answer changes.</summary>
internal static class EditMerger
{
    private const string NumbersColumn = "numbers";
    private const string PlacesColumn = "places";

    /// <param name="intend">Records the write before it begins.</param>
    public static async Task<BlockWrite> WriteAsync(
        GraphContent content, GraphOpener opener, IBlockStore blocks, Func<BlockWrite, Task> intend, CancellationToken stop)
    {
        StoredGraph graph = await opener.OpenAsync(content);
        OrderedGraph ordered = await opener.OpenInNameOrderAsync(content);
        Totals totals = graph.Totals;
        NameIndex sortedNames = ordered.OpenNames();
        BlockWrite write = RowsWriter.Plan(Guid.NewGuid(), totals.Numbers, totals.Edges, totals.Weighted, sortedNames.MostBlocks);
        int numberingBlocks = ColumnWriter.MostBlocks(totals.Numbers, (long)sizeof(int) * totals.Numbers);
        write.MostBlocks[PlacesColumn] = numberingBlocks;
        write.MostBlocks[NumbersColumn] = numberingBlocks;
        await intend(write);

        await using RowsWriter rows = new(blocks, write.Id, totals.Weighted);
        await using NamesWriter names = new(blocks, new(write.Id, RowsWriter.NamesColumn));
        await foreach (int[] vertices in graph.ScanAsync(Enumerable.Range(0, totals.Numbers)))
        {
            stop.ThrowIfCancellationRequested();
            foreach (int vertex in vertices)
            {
                await rows.AddAsync(graph.Neighbours(vertex), graph.Weights(vertex));
            }
        }

        await sortedNames.CopyToAsync(names, blocks, stop);
        Numbering? numbering = null;
        if (ordered.Order is { } order)
        {
            Column numbers = await WriteAsync(order.Numbers, new(write.Id, NumbersColumn), blocks);
            Column places = await WriteAsync(order.Places, new(write.Id, PlacesColumn), blocks);
            numbering = new(numbers, places);
        }

        Manifest manifest = await rows.FinishAsync(names.FinishAsync()) with { Totals = totals, Numbering = numbering };
        await Documents.WriteAsync(blocks, write.Id, manifest, () => GraphJson.Default.Manifest);
        return write with { Bytes = manifest.StoredBytes };
    }

    private static async Task<Column> WriteAsync(int[] values, ColumnId id, IBlockStore blocks)
    {
        await using ColumnWriter column = new(blocks, id);
        for (int row = 0; row < values.Length; row++)
        {
            await column.AddAsync(MemoryMarshal.AsBytes(values.AsSpan(row, 1)));
        }

        return await column.FinishAsync();
    }
}
