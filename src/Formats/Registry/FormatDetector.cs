using Coterie.Formats.Graphs;

namespace Coterie.Formats.Registry;

/// <summary>Chooses the format that explains a file best.</summary>
internal static class FormatDetector
{
    /// <summary>A workbook or a Parquet file is known for certain. For other files, the user's word counts before any evidence.</summary>
    public static GraphFormat Detect(InputFile file, ReadingHints hints)
    {
        FileStart start = FileStart.Of(file);
        if ((file.TableFormat ?? hints.Format) is { } known)
        {
            return GraphFormats.Named(known);
        }

        // An edge list is possible for any text, so some format always remains.
        return Rank(start).First(candidate => candidate.Format.Confirm(file, candidate.Evidence)).Format;
    }

    /// <summary>The formats that have any evidence, the best first.</summary>
    public static List<FormatCandidate> Rank(FileStart start)
    {
        List<FormatCandidate> ranked = [];
        foreach (GraphFormat format in GraphFormats.All)
        {
            Evidence evidence = format.Explain(start);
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
