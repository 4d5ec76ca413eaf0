using Coterie.Formats.Text;

namespace Coterie.Formats.Tables;

/// <summary>The first rows of a table, split by the separator that suits them best.</summary>
internal sealed class TableSample
{
    /// <summary>How far down a header is looked for.</summary>
    public const int MostTitleRows = 10;

    private const int SampledRows = 200;
    private const int SampledCells = 4096;
    private const int BytesPerCell = 32;

    // Of separators that suit equally well, the first wins: names hold commas more often than semicolons, and spaces most often.
    private const string Separators = "\t;,| ";

    private TableSample(byte separator, List<SampleRow> rows, bool isWhole)
    {
        Separator = separator;
        IsWhole = isWhole;
        Rows = rows;
        Body = rows.TrueForAll(row => row.HasCommentMark) ? rows : rows.FindAll(row => !row.HasCommentMark);
        Width = CommonestWidth(Body);
    }

    public byte Separator { get; }

    public IReadOnlyList<SampleRow> Rows { get; }

    /// <summary>Whether the table has no further rows.</summary>
    public bool IsWhole { get; }

    /// <summary>The rows that cannot be comments, or all if there are none.</summary>
    public IReadOnlyList<SampleRow> Body { get; }

    /// <summary>The commonest number of cells. Rows of one cell count only if there are no others.</summary>
    public int Width { get; }

    /// <summary>The share of rows that have several filled cells.</summary>
    private double SplitShare => Share(row => row.Cells.Count(cell => cell.Length > 0) > 1);

    private double StrayQuoteShare => Share(row => row.HasStrayQuote);

    /// <param name="separatorName">As <c>--separator</c> takes it, or null to work it out.</param>
    public static TableSample Take(InputFile file, string? separatorName)
    {
        char? declared = ReadSeparatorLine(file);
        int skippedLines = declared is null ? 0 : 1;
        char? known = file.IsTable ? '\t' : SeparatorNamed(separatorName) ?? declared;
        if (known is not null)
        {
            return Take(file, known.Value, skippedLines);
        }

        List<TableSample> samples = [];
        InputException? failure = null;
        foreach (char separator in Separators)
        {
            try
            {
                samples.Add(Take(file, separator, skippedLines));
            }
            catch (InputException error) when (!error.OverLimit)
            {
                failure ??= error;
            }
        }

        // If no other separator splits most rows, the one that failed is probably the true one.
        TableSample best = Choose(samples, preferDelimited: file.Extension is "csv" or "tsv") ?? throw failure!;
        return failure is null || best.SplitShare > 0.5 ? best : throw failure;
    }

    private static char? SeparatorNamed(string? name) => name switch
    {
        null => null,
        "tab" => '\t',
        "semicolon" => ';',
        "comma" => ',',
        "bar" => '|',
        "space" => ' ',
        _ => throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such separator."),
    };

    private static TableSample? Choose(List<TableSample> samples, bool preferDelimited)
    {
        TableSample? blanks = samples.Find(sample => sample.Separator == RowReader.Blanks);
        TableSample? delimited = null;
        foreach (TableSample sample in samples)
        {
            if (sample != blanks && (delimited is null || sample.SuitsBetterThan(delimited)))
            {
                delimited = sample;
            }
        }

        if (blanks is null || delimited is null || delimited.SplitShare == 0)
        {
            return blanks ?? delimited;
        }

        bool splitsTooFew = delimited.SplitShare < 0.5 && !preferDelimited;
        return splitsTooFew || CommasAreData(blanks, delimited) || BlanksFitBetter(blanks, delimited) ? blanks : delimited;
    }

    /// <summary>Commas may belong to the third field of a list: a weight such as 1,5, or NetworkX's {'weight': 2, 'kind': 'x'}.</summary>
    private static bool CommasAreData(TableSample blanks, TableSample delimited) => delimited.Separator == ','
        && blanks.Share(row =>
            !row[0].Contains(',') && !row[1].Contains(',') && (row[2].StartsWith('{') || WeightCells.IsAmount(row[2]))) == 1;

    /// <summary>Tabs and spaces may be mixed, or repeated to line the columns up. A delimiter may also stand only inside quotes.</summary>
    private static bool BlanksFitBetter(TableSample blanks, TableSample delimited)
    {
        bool areRegular = blanks.Width > 1 && blanks.Share(row => row.Cells.Length == blanks.Width && !row.HasStrayQuote) == 1;
        bool tabsLeaveGaps =
            delimited.Separator == '\t' && delimited.Body.SkipWhile(IsTitle).Any(row => row[0].Length == 0 || row[1].Length == 0);
        return areRegular && (tabsLeaveGaps || delimited.StrayQuoteShare > 0);
    }

    private static bool IsTitle(SampleRow row) => row.Cells.Length == 1 && row[0].Any(char.IsLetter);

    public static TableSample Take(InputFile file, char separator, int skippedLines)
    {
        List<SampleRow> rows = [];
        using RowReader reader = new(file, (byte)separator);
        int unmarkedRows = 0;
        while (unmarkedRows < SampledRows && reader.Next())
        {
            if (reader.Line > skippedLines && (!reader.HasCommentMark || rows.Count < SampledRows))
            {
                string[] cells = reader.ToArray(Math.Min(SampledCells, reader.CountFields()));
                rows.Add(new(reader.Line, cells, reader.HasCommentMark, reader.HasStrayQuote));
                file.Keep(cells.Sum(cell => cell.Length == 0 ? IntPtr.Size : BytesPerCell + (2L * cell.Length)));
                unmarkedRows += reader.HasCommentMark ? 0 : 1;
            }
        }

        return new((byte)separator, rows, isWhole: rows.Count < SampledRows);
    }

    /// <summary>The separator that a first line declares for Excel, as <c>sep=;</c> does, or null.</summary>
    private static char? ReadSeparatorLine(InputFile file)
    {
        using LineReader lines = new(file);
        ReadOnlySpan<byte> line = lines.Next() ? lines.Line.AsSpan().Trim((byte)'"') : [];
        return line.Length == "sep=;".Length && line.StartsWith("sep="u8) ? (char)line[^1] : null;
    }

    private static int CommonestWidth(IReadOnlyList<SampleRow> rows)
    {
        int commonest = rows.Count > 0 ? rows[0].Cells.Length : 0;
        int mostRows = 0;
        foreach (SampleRow row in rows)
        {
            int width = row.Cells.Length;
            bool needsCounting = width > 1 && (width != commonest || mostRows == 0);
            int count = needsCounting ? rows.Count(other => other.Cells.Length == width) : 0;
            if (count > mostRows)
            {
                commonest = width;
                mostRows = count;
            }
        }

        return commonest;
    }

    private bool SuitsBetterThan(TableSample other) =>
        SplitShare == other.SplitShare ? StrayQuoteShare < other.StrayQuoteShare : SplitShare > other.SplitShare;

    private double Share(Func<SampleRow, bool> holds) => (double)Body.Count(holds) / Math.Max(1, Body.Count);
}
