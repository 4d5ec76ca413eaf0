using Coterie.Contracts.Storage;
using Coterie.Formats.Attributes;
using Coterie.Formats.EdgeRows;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>
/// Lays out a file with more rows of an earlier table. It may have a single row, which shows too little for any guess,
/// so the only questions are whether it has the old separator, and a header.
/// </summary>
internal sealed class ContinuedLayout(InputFile file, ReadingHints hints)
{
    private readonly TableReading _earlier = hints.Continues!;

    private bool HadTitles => _earlier.Titles.Length > 0;

    public EdgeColumns Find()
    {
        TableSample? sample = SampleAsBefore();
        SampleRow? header = sample is null ? null : FindHeader(sample);
        if (sample is null || (header is null ? !HasOldWidth(sample) : header.Cells.Length < 2))
        {
            sample = TableSample.Take(file, hints.Separator);
            header = FindHeader(sample);
            CheckWidth(sample, header);
        }

        string[] titles = header?.Cells ?? _earlier.Titles;
        EdgeColumns columns = ContinuedColumns.Find(file, hints, titles, titles.Length > 0 ? titles.Length : _earlier.MostCells);
        int toEnds = Math.Max(columns.Source, columns.Target) + 1;
        return columns with
        {
            FewestCells = titles.Length > 0 || sample.Separator != _earlier.Separator ? toEnds : Math.Max(toEnds, _earlier.FewestCells),
            MostCells = columns.Width,
            Separator = sample.Separator,
            FirstLine = header is null ? 0 : header.Line + 1,
        };
    }

    /// <summary>Null if the old separator does not apply.</summary>
    private TableSample? SampleAsBefore()
    {
        if (hints.Separator is not null || file.IsTable || _earlier.Separator == 0)
        {
            return null;
        }

        try
        {
            TableSample sample = TableSample.Take(file, (char)_earlier.Separator, skippedLines: 0);

            // Blanks also split a table whose names have them, but then its own separator is left in every row.
            bool keepsDelimiters = sample.Separator == RowReader.Blanks
                && (sample.Body.Count > 1 || _earlier.NamesAreNumbers || file.Extension == "csv")
                && sample.Body.All(row => (row[0] + row[1]).AsSpan().ContainsAny(",;|"));
            return keepsDelimiters || (sample.Separator == RowReader.Blanks && file.Extension == "tsv") ? null : sample;
        }
        catch (InputException error) when (!error.OverLimit)
        {
            // With the wrong separator, quotes do not close.
            return null;
        }
    }

    /// <summary>Without any comment mark. Null if the file has none.</summary>
    private SampleRow? FindHeader(TableSample sample)
    {
        if (hints.Header == false || sample.Rows.Count == 0)
        {
            return null;
        }

        int titleRows = 0;
        foreach (SampleRow row in sample.Rows)
        {
            SampleRow bare = row.HasCommentMark ? WithoutMark(row, sample.Separator) : row;
            if (HasKnownTitles(bare, isComment: row.HasCommentMark))
            {
                return WithRowNames(bare, sample);
            }

            titleRows += row.HasCommentMark ? 0 : 1;
            if (titleRows == TableSample.MostTitleRows || (!row.HasCommentMark && MayBeEdge(row)))
            {
                break;
            }
        }

        SampleRow first = sample.Body[0];
        return hints.Header == true || (!first.HasCommentMark && HasOtherTitles(first)) ? first : null;
    }

    private static SampleRow WithoutMark(SampleRow row, byte separator)
    {
        string first = row[0].TrimStart('#', '%', ' ');
        return row with { Cells = first.Length == 0 && separator == RowReader.Blanks ? row.Cells[1..] : [first, .. row.Cells[1..]] };
    }

    /// <summary>R writes no title above its row names.</summary>
    private SampleRow WithRowNames(SampleRow header, TableSample sample)
    {
        bool lacksFirstTitle = _earlier.Titles is ["", .. var rest] && rest.SequenceEqual(header.Cells)
            && sample.Body[^1].Cells.Length > header.Cells.Length;
        return lacksFirstTitle ? header with { Cells = _earlier.Titles } : header;
    }

    /// <summary>One title may be a name by chance, and a comment may mention two.</summary>
    private bool HasKnownTitles(SampleRow row, bool isComment)
    {
        if (HadTitles && row.Cells.AsSpan().SequenceEqual(_earlier.Titles))
        {
            return true;
        }

        string?[] named = [hints.SourceColumn, hints.TargetColumn, hints.WeightColumn, hints.TimeColumn];
        string[] known = [.. _earlier.Titles, .. named.OfType<string>()];
        int matches = row.Cells.Count(cell => IsWord(cell) && ColumnNames.ByTitle(known, cell) is not null);
        return matches >= 2 && (!isComment || matches == row.Cells.Length);
    }

    /// <summary>Whether the row is the header of some other table, which must not be read as an edge.</summary>
    private bool HasOtherTitles(SampleRow row)
    {
        if (row.Cells.Length < 2 || !row.Cells.All(cell => cell.Length == 0 || IsWord(cell)))
        {
            return false;
        }

        int?[] numeric = [_earlier.Time, _earlier.HasWeights ? _earlier.Weight : null, _earlier.NamesAreNumbers ? _earlier.Source : null];
        string[] odd = [.. numeric.OfType<int>().Select(column => row[column])];
        bool hasWordsForNumbers = odd.Length > 0 && odd.All(cell => IsWord(cell) && !NumberCells.IsMissing(cell));
        return hasWordsForNumbers || ColumnNames.HasBothEnds(row.Cells) || row.Cells.Count(HeaderVocabulary.Knows) >= 2;
    }

    private static bool IsWord(string cell) => cell.Length > 0 && !char.IsAsciiDigit(cell[0]) && cell.Any(char.IsLetter);

    private bool MayBeEdge(SampleRow row) =>
        row[_earlier.Source].Length > 0 && row[_earlier.Target].Length > 0 && row.Cells.Length <= _earlier.MostCells
        && (!HadTitles || row.Cells.Length == _earlier.MostCells || row.Cells.Any(cell => cell is [>= '0' and <= '9', ..]));

    /// <summary>One such row is enough. Any others are bad rows, which are refused with their lines or skipped.</summary>
    private bool HasOldWidth(TableSample sample)
    {
        int fewest = HadTitles ? _earlier.MostCells : _earlier.FewestCells;
        if (sample.Rows.All(row => row.IsPlainComment) || sample.Body.Any(row => Fits(row.Cells.Length, row.Cells.Length)))
        {
            return true;
        }

        // The sample has lost the empty cells at the end of a row.
        using RowReader reader = new(file, sample.Separator);
        while (reader.Next() && reader.Line <= sample.Rows[^1].Line)
        {
            if (Fits(reader.CountWithEmptyCells(), reader.Count))
            {
                return true;
            }
        }

        return false;

        bool Fits(int written, int filled) => written >= fewest && filled <= _earlier.MostCells;
    }

    private void CheckWidth(TableSample sample, SampleRow? header)
    {
        if (header is null && !HasOldWidth(sample))
        {
            throw file.ErrorAt(
                sample.Body[0].Line,
                $"it has {SafeText.Count(sample.Body[0].Cells.Length, "field")} and no header above it, " +
                $"but the columns of the earlier rows are {EdgeColumns.List(_earlier.Titles, _earlier.MostCells)}");
        }
    }
}
