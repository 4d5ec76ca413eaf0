using Coterie.Contracts.Calls;
using Coterie.Contracts.Storage;
using Coterie.Engine.Edits;
using Coterie.Engine.Events;
using Coterie.Formats;
using Coterie.Formats.Registry;

namespace Coterie.Engine.Import;

/// <summary>An append: reads a table as the graph's file was read, and hands its rows to the graph's owner.</summary>
internal sealed class RowImporter(ImportContext context, ReadingOptions options, ImportSlots slots) : Importer(context)
{
    private const int MostTries = 8;

    public override async Task<GraphInfo> RunAsync(Stream content, WriteRequest request)
    {
        // Without a key, a call to the owner whose answer is lost could not be repeated.
        request = request with { Key = request.Key ?? new(Context.Import.ToString(), "") };
        for (int tries = 0; tries < MostTries; tries++)
        {
            AppendTarget target = await Retry.Transient.RunAsync(Graph.GetAppendTargetAsync, Context.Cancellation);
            Readings.CheckAppend(options, target.Reading);

            // The slot is free again before the commit, for which many appends wait together.
            RowBatch rows = await slots.RunBesideAsync(() => Task.Run(() => Read(content, target)), Context.Cancellation);
            Report("storing", 0);
            if (await Retry.Transient.RunAsync(() => Graph.AppendAsync(rows, request), CancellationToken.None) is { } made)
            {
                return made;
            }
        }

        throw new CoterieException(ErrorCodes.Busy, "The graph was imported again each time the table was read; try again shortly.");
    }

    private static void CheckSides(RowBatch batch, SideCheck sides)
    {
        for (int place = 0; place < batch.NameEnds.Length; place++)
        {
            sides.CheckVertex(batch.Name(place));
        }

        foreach (TimedRow row in batch.Rows)
        {
            sides.CheckEdge(batch.Name(row.Source), batch.Name(row.Target));
        }
    }

    private RowBatch Read(Stream content, AppendTarget target)
    {
        using InputFile file = Open(content, options.FileName);
        RowCollector rows = new(Context);
        ReadingHints hints = HintsFor(target.Reading);
        bool weighted = GraphReader.Read(file, hints, rows).Weighted;
        bool weightsAreInDoubt = target is { Weighted: true, Reading: null or { Table: null, Options.Repeats: null } };
        if (weightsAreInDoubt && !weighted && !hints.Unweighted)
        {
            throw file.Error("the graph has weights and these rows have none; give --weight-column, or --unweighted to count each as 1");
        }

        RowBatch batch = rows.ToBatch(target.Import, weighted, options.Repeats, [.. file.Notes]);
        if (SideCheck.Of(target.Reading) is { } sides)
        {
            CheckSides(batch, sides);
        }

        return batch;
    }

    /// <summary>The owner applies the window, since only it knows the newest time.</summary>
    private ReadingHints HintsFor(GraphReading? reading)
    {
        ReadingHints given = options.ToHints() with { Window = null };
        if (reading is null)
        {
            return given;
        }

        ReadingHints remembered = reading.Options.ToHints();
        return given with
        {
            Continues = reading.Table,
            Format = given.Format ?? (reading.Table is null ? null : remembered.Format),
            Separator = given.Separator ?? (reading.Table is null ? null : remembered.Separator),
            Unweighted = given.Unweighted || remembered.Unweighted,
            Where = given.Where ?? remembered.Where,
            SkipsBadRows = options.BadRows is null ? remembered.SkipsBadRows : given.SkipsBadRows,
            TwoMode = remembered.TwoMode,
            TimeColumn = given.TimeColumn ?? (reading.Table is null ? remembered.TimeColumn : null),
        };
    }
}
