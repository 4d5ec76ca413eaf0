using Coterie.Formats.Text;

namespace Coterie.Formats.Tables;

internal sealed record SampleRow(long Line, string[] Cells, bool HasCommentMark, bool HasStrayQuote)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>The first rows of a table, split by the separator that suits them best.</summary>
internal sealed record TableSample(byte Separator, IReadOnlyList<SampleRow> Rows)
{
    /// <summary>How far down a header is looked for.</summary>
    public const int MostTitleRows = 10;

    private const int SampledRows = 200;
    private const int SampledCells = 4096;
    private const int BytesPerCell = 32;

    // Of separators that suit equally well, the first wins: names hold commas more often than semicolons, and spaces most often.
    private static readonly (string Name, char Separator)[] Separators =
        [("tab", '\t'), ("semicolon", ';'), ("comma", ','), ("bar", '|'), ("space", ' ')];

    /// <summary>The rows that cannot be comments, or all if there are none.</summary>
    public IReadOnlyList<SampleRow> Body { get; } = Rows.All(row => row.HasCommentMark) ? Rows : [.. Rows.Where(row => !row.HasCommentMark)];

    /// <summary>The commonest number of cells.</summary>
    public int Width => Body.CountBy(row => row.Cells.Length).OrderByDescending(pair => (pair.Key > 1, pair.Value)).FirstOrDefault().Key;

    /// <summary>The share of rows that have several filled cells.</summary>
    private double SplitShare => Share(row => row.Cells.Count(cell => cell.Length > 0) > 1);

    public static TableSample Take(InputFile file, string? separatorName)
    {
        (char? declared, int skipped) = ReadSeparatorLine(file);
        if ((file.IsTable ? '\t' : separatorName is null ? declared : Separators.Single(s => s.Name == separatorName).Separator) is { } known)
        {
            return Take(file, known, skipped);
        }

        List<TableSample> samples = [];
        InputException? failure = null;
        foreach ((_, char separator) in Separators)
        {
            try
            {
                samples.Add(Take(file, separator, skipped));
            }
            catch (InputException error) when (!error.OverLimit)
            {
                failure ??= error;
            }
        }

        TableSample best = Choose(samples, preferDelimited: file.Extension is "csv" or "tsv") ?? throw failure!;
        return failure is null || best.SplitShare > 0.5 ? best : throw failure;
    }

    private static TableSample? Choose(List<TableSample> samples, bool preferDelimited)
    {
        TableSample? blanks = samples.Find(sample => sample.Separator == RowReader.Blanks);
        TableSample? delimited = samples.Where(sample => sample != blanks).MaxBy(sample => (sample.SplitShare, -sample.Share(row => row.HasStrayQuote)));
        if (blanks is null || delimited is null || delimited.SplitShare == 0)
        {
            return blanks ?? delimited;
        }

        // Commas may belong to the third field of a list: a weight such as 1,5, or NetworkX's {'weight': 2, 'kind': 'x'}.
        bool commasInData = delimited.Separator == ',' && blanks.Share(row =>
            !row[0].Contains(',') && !row[1].Contains(',') && (row[2].StartsWith('{') || Numbers.IsNumeric(row[2]))) == 1;

        // Tabs and spaces may be mixed, or repeated to line the columns up; and a delimiter may stand only inside quoted names.
        int width = blanks.Width;
        bool blanksFitBetter = blanks.Share(row => row.Cells.Length == width && !row.HasStrayQuote) == 1 && width > 1
            && ((delimited.Separator == '\t' && delimited.Body.SkipWhile(IsTitle).Any(row => row[0].Length == 0 || row[1].Length == 0))
                || delimited.Share(row => row.HasStrayQuote) > 0);
        return commasInData || blanksFitBetter || (delimited.SplitShare < 0.5 && !preferDelimited) ? blanks : delimited;
    }

    private static bool IsTitle(SampleRow row) => row.Cells.Length == 1 && row[0].Any(char.IsLetter);

    private static TableSample Take(InputFile file, char separator, int skippedLines)
    {
        List<SampleRow> rows = [];
        using RowReader reader = new(file, (byte)separator);
        for (int plain = 0; plain < SampledRows && reader.Next();)
        {
            if (reader.Line > skippedLines && (!reader.HasCommentMark || rows.Count < SampledRows))
            {
                rows.Add(new(reader.Line, reader.ToArray(Math.Min(SampledCells, reader.CountFields())), reader.HasCommentMark, reader.HasStrayQuote));
                file.Keep(rows[^1].Cells.Sum(cell => cell.Length == 0 ? IntPtr.Size : BytesPerCell + (2L * cell.Length)));
                plain += reader.HasCommentMark ? 0 : 1;
            }
        }

        return new((byte)separator, rows);
    }

    /// <summary>Excel's <c>sep=;</c>.</summary>
    private static (char? Separator, int Lines) ReadSeparatorLine(InputFile file)
    {
        using LineReader lines = new(file);
        return lines.Next() && lines.Line.AsSpan().Trim((byte)'"') is [(byte)'s', (byte)'e', (byte)'p', (byte)'=', var separator]
            ? ((char)separator, 1)
            : (null, 0);
    }

    private double Share(Func<SampleRow, bool> holds) => (double)Body.Count(holds) / Math.Max(1, Body.Count);
}
