using Coterie.Contracts.Calls;
using Coterie.Engine.Budget;
using Coterie.Engine.Hosting;
using Coterie.Engine.Results;
using Coterie.Formats.Attributes;
using Coterie.Formats.Registry;
using Coterie.Formats.Tables;

namespace Coterie.Engine.Export;

/// <summary>Writes graphs, attributes and results as files. Each export reserves its memory before it writes a byte.</summary>
public sealed class Exporter
{
    private readonly EngineContext _context;
    private readonly ResultReader _results;

    internal Exporter(EngineContext context, ResultReader results)
    {
        _context = context;
        _results = results;
    }

    public async Task WriteGraphAsync(Graph graph, ExportOptions options, IExportTarget target, CancellationToken cancellation)
    {
        string format = ExportFormats.Choose(options.Format, ExportFormats.Graphs);
        using Reservation memory = _context.Budget.Open("The export", AdmissionPolicy.Request, cancellation);
        await memory.GrowAsync(Footprint.OfPages(graph.Info.Vertices + graph.Info.Edges));
        await new GraphExport(graph, target, memory, cancellation).WriteAsync(format, verbatim: options.Verbatim);
    }

    public async Task WriteAttributesAsync(Graph graph, ExportOptions options, IExportTarget target, CancellationToken cancellation)
    {
        string format = ExportFormats.Choose(options.Format, ExportFormats.Attributes);
        using Reservation memory = _context.Budget.Open("The table", AdmissionPolicy.Request, cancellation);
        await memory.GrowAsync(Footprint.OfPages(graph.Info.Vertices));
        LongAnswer answer = new(target, cancellation);
        if (format == "jsonl")
        {
            await answer.WriteLinesAsync(graph.ReadAttributesAsync(cancellation));
            return;
        }

        string[] titles = [.. graph.Info.Attributes.Select(attribute => attribute.Name)];
        IRowWriter rows = answer.StartTable(format, [new("vertex"), .. titles.Select(title => new TableField(title))], options.Verbatim);
        await foreach ((string vertex, IReadOnlyDictionary<string, object> values) in graph.ReadAttributesAsync(cancellation))
        {
            rows.Row([vertex, .. titles.Select(title => AttributeValue.Show(values.GetValueOrDefault(title, "")))]);
            await answer.SendIfFullAsync();
        }

        await answer.SendAsync();
    }

    /// <param name="findGraph">Gets the version that the job has run on, for the formats that have its edges.</param>
    public async Task WriteResultAsync(
        Job job, Func<Task<Graph>> findGraph, string format, ResultOptions options, IExportTarget target, CancellationToken cancellation)
    {
        format = ExportFormats.Choose(format, ExportFormats.Results);
        options = options.WithoutDerived();

        // Whatever is wrong with the request shows here, before anything is written.
        JobSummary summary = await job.GetSummaryAsync(options, cancellation);
        bool hasAllLevels = LevelChoice.AsksForAll(options, job.Info.Options);
        if (hasAllLevels)
        {
            ExportFormats.CheckHoldsAllLevels(format);
        }

        using Reservation memory = _context.Budget.Open("The result", AdmissionPolicy.Request, cancellation);
        memory.Claim(Footprint.Of(summary));

        await memory.GrowAsync(TableFormats.WorkingMemory(format));
        ResultExport export = new(job, options, target, memory, cancellation);
        await (format switch
        {
            "json" => export.WriteJsonAsync(summary),
            "jsonl" => export.WriteLinesAsync(),
            "csv" or "tsv" or "parquet" when hasAllLevels => export.WriteTableOfLevelsAsync(format, summary.Levels.Count),
            "csv" or "tsv" or "parquet" => export.WriteTableAsync(format),
            "newick" or "linkage" => export.WriteDendrogramAsync(format),
            _ => export.WriteGraphAsync(await findGraph(), format, LabelAsync),
        });

        Task<(int[] Labels, bool Overlap)> LabelAsync() => Retry.Transient.RunAsync(
            async () => await _results.LabelAsync(await _context.Peers.Job(job.Id).GetResultAsync(), summary.Level, options), cancellation);
    }
}
