using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Registry;

/// <summary>Chooses the format that explains a file best, and for a table the layout that does.</summary>
internal static class FormatDetector
{
    /// <summary>A workbook or a Parquet file is known for certain. For other files, the user's word counts before any evidence.</summary>
    public static GraphFormat Detect(InputFile file, ReadingHints hints) => Detect(file, hints, FileStart.Of(file));

    /// <summary>As <see cref="Detect(InputFile, ReadingHints)"/>, for a file that is to be a graph.</summary>
    /// <exception cref="InputException">The file is in a format that is known and not read.</exception>
    public static FormatChoice Choose(InputFile file, ReadingHints hints)
    {
        FileStart start = FileStart.Of(file);
        GraphFormat? wanted = hints.Format is null ? null : GraphFormats.Named(hints.Format);
        if (wanted is ITableLayout && (wanted is LayoutFormat || !file.IsTable))
        {
            return new(wanted);
        }

        // A few more rows of a table may look like anything.
        if (wanted is null && !hints.NamesEnd && !file.IsTable && hints.Continues is null)
        {
            UnreadFormats.Refuse(start, file);
        }

        GraphFormat format = Detect(file, hints, start);
        bool meansEdges = hints.NamesEnd || hints.NeedsRows || wanted is ITableLayout || file.HasUndecodedColumns;
        return format.HasLayouts && !meansEdges ? ChooseLayout(file, hints, format) : new(format);
    }

    /// <summary>The formats that have any evidence, the best first.</summary>
    public static List<FormatCandidate> Rank(FileStart start) => Rank(format => format.Explain(start));

    private static GraphFormat Detect(InputFile file, ReadingHints hints, FileStart start)
    {
        if ((file.TableFormat ?? hints.Format) is { } known)
        {
            return GraphFormats.Named(known);
        }

        // An edge list is possible for any text, so some format always remains.
        return Rank(start).First(candidate => IsWanted(candidate) && candidate.Format.Confirm(file, candidate.Evidence)).Format;

        bool IsWanted(FormatCandidate candidate) =>
            !hints.NeedsRows || candidate.Format.HasLayouts || candidate.Evidence > Evidence.Content;
    }

    /// <param name="table">The format that reads the table as a list of edges.</param>
    private static FormatChoice ChooseLayout(InputFile file, ReadingHints hints, GraphFormat table)
    {
        TableSample sample = TableSample.Take(file, hints.Separator);
        List<FormatCandidate> ranked = sample.Rows.Count == 0
            ? []
            : Rank(format => format is ITableLayout layout ? layout.Explain(sample, file.Extension) : Evidence.None);
        if (hints.WeightColumn is not null)
        {
            ranked.RemoveAll(candidate => candidate.Format is LayoutFormat && candidate.Evidence < Evidence.Signature);
        }

        if (ranked is not [{ Evidence: >= Evidence.Shape } best, ..])
        {
            // The reader of edges names the line that does not fit.
            return new(table, ranked.FirstOrDefault()?.Format, Fits: false);
        }

        GraphFormat? rival = best.Evidence < Evidence.Extension ? ranked.ElementAtOrDefault(1)?.Format : null;
        return new(best.Format is LayoutFormat ? best.Format : table, rival);
    }

    private static List<FormatCandidate> Rank(Func<GraphFormat, Evidence> explain)
    {
        List<FormatCandidate> ranked = [];
        foreach (GraphFormat format in GraphFormats.All)
        {
            Evidence evidence = explain(format);
            if (evidence != Evidence.None)
            {
                int lastAsGood = ranked.FindLastIndex(other => other.Evidence >= evidence);
                ranked.Insert(lastAsGood + 1, new(format, evidence));
            }
        }

        return ranked;
    }
}

internal sealed record FormatCandidate(GraphFormat Format, Evidence Evidence);

/// <param name="Rival">The layout that explains the table next best, if any does.</param>
/// <param name="Fits">False if nothing explains the file well, so that the format is only a last resort.</param>
internal sealed record FormatChoice(GraphFormat Format, GraphFormat? Rival = null, bool Fits = true);
