using System.Globalization;
using System.IO.Compression;
using System.Text;
using Coterie.Formats.Tables;
using ExcelDataReader;

namespace Coterie.Formats.Excel;

internal static class ExcelTable
{
    // The library keeps a workbook's shared strings in memory.
    private const long LargestPart = 1L << 30;
    private const int BytesPerByteKept = 4;
    private const int RowsToRank = 20;

    public static void CheckSize(ZipArchive workbook, InputFile file)
    {
        if (workbook.Entries.Any(entry => entry.Length > LargestPart))
        {
            throw file.Error(
                "a part of the workbook unpacks to more than 1 GB, the most that can be read; save the sheet as CSV", overLimit: true);
        }

        // Sheets are read as a stream, but the shared strings and the styles whole.
        file.Keep(BytesPerByteKept * workbook.Entries.Where(IsKeptWhole).Sum(entry => entry.Length));

        static bool IsKeptWhole(ZipArchiveEntry entry) =>
            entry.FullName.Contains("sharedStrings", StringComparison.OrdinalIgnoreCase)
            || entry.FullName.Contains("styles", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>For the old binary format, whose shared strings may be most of the file.</summary>
    public static IEnumerable<string[]> ReadBinaryRows(Stream workbook, InputFile file)
    {
        file.Keep(BytesPerByteKept * workbook.Length);
        return ReadRows(workbook, file);
    }

    /// <summary>The rows of the first of the sheets that suit best.</summary>
    public static IEnumerable<string[]> ReadRows(Stream workbook, InputFile file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(workbook, new() { LeaveOpen = true });
        List<(string Name, int Rank)> sheets = [];
        do
        {
            sheets.Add((reader.Name, RankSheet([.. Rows(reader, file).Take(RowsToRank)], file.ListsVertices)));
        }
        while (reader.NextResult());

        int chosen = sheets.Index().MaxBy(sheet => sheet.Item.Rank).Index;
        if (sheets.Count(sheet => sheet.Rank > 0) > 1)
        {
            file.Note(
                $"Of the workbook's sheets, only {SafeText.Quote(sheets[chosen].Name)} was read; " +
                "to read another, save it as a file of its own.");
        }

        reader.Reset();
        for (int skipped = 0; skipped < chosen; skipped++)
        {
            reader.NextResult();
        }

        foreach (string[] row in Rows(reader, file))
        {
            yield return row;
        }
    }

    /// <summary>
    /// An empty sheet has 0, a single column 1 and a table 2. A header of edges gives 3 if edges are wanted, and 1 if vertices are.
    /// </summary>
    private static int RankSheet(string[][] top, bool wantsVertices)
    {
        if (top.Any(ColumnNames.HasBothEnds))
        {
            return wantsVertices ? 1 : 3;
        }

        int widest = top.Select(row => row.Count(cell => cell.Length > 0)).DefaultIfEmpty().Max();
        return Math.Min(2, widest);
    }

    private static IEnumerable<string[]> Rows(IExcelDataReader reader, InputFile file)
    {
        while (reader.Read())
        {
            yield return [.. Enumerable.Range(0, reader.FieldCount).Select(column => Show(reader.GetValue(column), file))];
        }
    }

    private static string Show(object? cell, InputFile file) => cell switch
    {
        double number when double.IsInteger(number) && Math.Abs(number) < 1e20 => number.ToString("F0", CultureInfo.InvariantCulture),
        DateTime { Millisecond: > 0 } time when file.NeedsExactTimes => time.ToString("O", CultureInfo.InvariantCulture),
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };
}
