using Coterie.Contracts.Calls;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Events;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Names;
using Coterie.Formats;
using Coterie.Formats.Attributes;
using Coterie.Formats.Registry;
using Coterie.Formats.Text;

namespace Coterie.Engine.Import;

/// <summary>Makes a version from a graph file: reads it, sorts it, and writes its columns under an intent.</summary>
internal sealed partial class GraphImporter(ImportContext context, ReadingOptions options) : Importer(context)
{
    private readonly Guid _write = Guid.NewGuid();

    public override async Task<GraphInfo> RunAsync(Stream content, WriteRequest request)
    {
        using EdgeSorter edges = new(ScratchFolder.Of(Context.Settings), Context.Memory.Grow);
        using InputFile file = Open(content, options.FileName);
        AttributeTable table = new(file, new(options.AttributeTypes, options.TermSeparator));
        RowRules rules = RowRules.Of(options, weighted: true);
        using EventSink? events = rules.HasTimes || rules.Repeats == RepeatRule.Last ? new(edges, rules, Context) : null;
        bool hasWeights = GraphReader.Read(file, options.ToHints(), (IGraphSink?)events ?? edges, table).Weighted;
        bool weighted = hasWeights || options.Repeats is "sum" or "count";
        events?.Finish();
        LookalikeNames lookalikes = new(file, name => edges.Names.Find(name) >= 0);
        edges.Names.VisitTexts(lookalikes.Check);
        lookalikes.Note();
        edges.Deal(done => Report("sorting", done));
        AttributeInfo[] columns = ToInfo(table.Settle(edges.Names.VertexOf));

        int vertices = edges.Names.Sorted.Length;
        await Context.Memory.GrowToPeakAsync(MemoryToStore(edges, weighted));
        int nameBlocks = ColumnWriter.MostBlocks(vertices, edges.Names.MostBytes);
        await IntendAsync(RowsWriter.Plan(_write, vertices, edges.Edges, weighted, nameBlocks));
        Manifest manifest = await WriteColumnsAsync(edges, weighted, rules.Repeats, request);
        await Documents.WriteAsync(Context.Blocks, _write, manifest, () => GraphJson.Default.Manifest);
        WrittenAttributes? attributes = await StoreAttributesAsync(file, table, columns, edges.Names);
        StoredLog? rows = events is null ? null : await events.StoreRowsAsync(IntendAsync);

        Context.Cancellation.ThrowIfCancellationRequested();
        string[] notes = [.. file.Notes, .. NoteChanges(edges, events?.Superseded ?? 0, manifest.Totals)];
        GraphFacts facts = DegreeStatistics.Summarize(manifest.Totals, manifest.Degrees, notes) with { NewestTime = events?.NewestTime };
        request = request with
        {
            WantsIndex = !options.NoIndex,
            Reading = Readings.Remember(options, file, weighted),
            Rows = rows,
            BaseBytes = manifest.StoredBytes,
        };
        return await Retry.Transient.RunAsync(() => Graph.CommitAsync(_write, facts, attributes, request), CancellationToken.None)
            ?? throw new TransientException("The write was given up for lost, and the import must start again.");
    }

    private static long MemoryToStore(EdgeSorter edges, bool weighted)
    {
        long vertices = edges.Names.Sorted.Length;
        return edges.MemoryToSort(weighted)
            + ColumnWriter.MostMemory((2 * edges.Edges * RowsWriter.BytesPerArc(weighted)) + (sizeof(int) * vertices))
            + ColumnWriter.MostMemory((sizeof(double) + sizeof(int)) * vertices)
            + NamesWriter.MostMemory(vertices, edges.Names.MostBytes, edges.Names.Longest);
    }

    /// <param name="superseded">The rows that were merged before they reached the sorter.</param>
    private IEnumerable<string> NoteChanges(EdgeSorter edges, long superseded, Totals kept)
    {
        long merged = superseded + edges.Edges - kept.Edges;
        if (merged > 0)
        {
            string how = options.Repeats switch
            {
                _ when !kept.Weighted => "",
                "count" => ", counting the rows",
                "max" => ", keeping the largest weight",
                "last" => ", keeping the last weight",
                _ => ", adding up the weights",
            };
            yield return $"Merged {SafeText.Count(merged, "repeated edge")}{how}.";
        }

        if (edges.SelfLoops > 0)
        {
            yield return $"Dropped {SafeText.Count(edges.SelfLoops, "self-loop")}.";
        }

        if (edges.ZeroWeights > 0)
        {
            yield return $"Dropped {SafeText.Count(edges.ZeroWeights, "edge")} of weight 0.";
        }
    }

    private async Task<Manifest> WriteColumnsAsync(EdgeSorter edges, bool weighted, RepeatRule repeats, WriteRequest request)
    {
        await using RowsWriter rows = new(Context.Blocks, _write, weighted);
        await using NamesWriter names = new(Context.Blocks, new(_write, RowsWriter.NamesColumn));
        byte[] digits = new byte[8];
        long leastBytes = 0;
        await foreach (SortedRows part in edges.SortAsync(weighted, keepsLargest: repeats == RepeatRule.Max))
        {
            // The commit decides. This keeps a graph that alone passes the quota from filling the store until then.
            if (request is { Owner: { } key, MaxStored: { } limit })
            {
                long arcs = Enumerable.Range(0, part.Count).Sum(row => (long)part.Neighbours(row).Length);
                leastBytes += (arcs * RowsWriter.BytesPerArc(weighted)) + ((long)sizeof(double) * part.Count);
                StorageClaim claim = new(Account.OfGraph(Context.Graph), key, limit, leastBytes);
                await Retry.Transient.RunAsync(() => Context.Engine.Peers.Ledger.CheckAsync(claim), Context.Cancellation);
            }

            for (int row = 0, vertex = part.First; row < part.Count; row++, vertex++)
            {
                await rows.AddAsync(part.Neighbours(row), part.Weights(row));
                await names.AddAsync(edges.Names.Name(edges.Names.Sorted[vertex], digits));
            }

            Report("storing", (double)(part.First + part.Count) / edges.Names.Sorted.Length);
        }

        Manifest manifest = await rows.FinishAsync(names.FinishAsync());
        manifest.Totals.Check(ErrorCodes.InvalidFile, "scale them, or use --unweighted");
        return manifest;
    }
}
