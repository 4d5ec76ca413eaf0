using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.Matrices;

/// <summary>Where a table would have its labels and its values if it were a matrix, from its first rows.</summary>
internal sealed class MatrixFrame
{
    private MatrixFrame(TableSample sample, SampleRow[] rows, int firstOfValues, bool? hasHeader)
    {
        // A sheet may have empty columns at its left.
        LabelColumn = rows.Skip(firstOfValues).Min(row => Math.Max(0, Array.FindIndex(row.Cells, cell => cell.Length > 0)));
        int widest = rows.Skip(firstOfValues).Max(row => row.Cells.Length);
        SampleRow? above = rows.Take(firstOfValues).LastOrDefault(row => Filled(row) > 1) ?? CommentAbove(sample, rows[firstOfValues]);
        SampleRow[] below = rows[(firstOfValues + 1)..];
        if (hasHeader == false)
        {
            Header = null;
        }
        else if (above is not null && above.Cells.Length >= widest - 1
            && !IsLabelRowOfNumbers(sample, rows[firstOfValues], below, isSure: true))
        {
            Header = above;
        }
        else if (IsLabelRowOfNumbers(sample, rows[firstOfValues], below, isSure: false) || (hasHeader == true && below.Length > 0))
        {
            Header = rows[firstOfValues];
        }

        Rows = Header is null ? rows[firstOfValues..] : Array.FindAll(rows, row => row.Line > Header.Line);
        SkippedRows = rows.Count(row => row.Line < (Header ?? Rows[0]).Line);
        widest = Rows.Max(row => row.Cells.Length);
        SampleColumn heads = new(Rows, LabelColumn);
        bool lacksCorner = Header?.Cells.Length == widest - 1 && Header[LabelColumn].Length > 0;
        bool countsRows = heads.AreCounter && heads.Count > 2 && (Header is not null || Rows.Length == widest - 1 || !sample.IsWhole);
        HasRowLabels = HasEmptyCorner || lacksCorner || countsRows || !heads.Values.All(MatrixCell.IsValue) || HeadsAreTitles(heads);
        FirstValue = HasRowLabels ? LabelColumn + 1 : LabelColumn;
        FirstLabel = lacksCorner ? LabelColumn : FirstValue;
        Columns = Header is null ? widest - FirstValue : Header.Cells.Length - FirstLabel;
    }

    /// <summary>The row with the columns' labels, or null.</summary>
    public SampleRow? Header { get; }

    /// <summary>The sampled rows of values.</summary>
    public SampleRow[] Rows { get; }

    /// <summary>How many rows stand above the matrix as its titles.</summary>
    public int SkippedRows { get; }

    public bool HasRowLabels { get; }

    public int LabelColumn { get; }

    /// <summary>Where a row's values start.</summary>
    public int FirstValue { get; }

    /// <summary>Where the header's labels start. R writes nothing above the labels of the rows.</summary>
    public int FirstLabel { get; }

    /// <summary>The number of columns of values, as far as the sample goes.</summary>
    public int Columns { get; }

    public bool HasEmptyCorner => Header?[LabelColumn].Length == 0;

    /// <summary>Null if none of the first rows holds values.</summary>
    /// <param name="hasHeader">The user's word, if any.</param>
    public static MatrixFrame? Of(TableSample sample, bool? hasHeader = null)
    {
        SampleRow[] rows = [.. sample.Rows.Where(row => !MatrixCell.IsComment(row.Cells, row.HasCommentMark))];
        int first = Array.FindIndex(rows, 0, Math.Min(rows.Length, TableSample.MostTitleRows + 1), HoldsValues);

        // A triangle starts with a single value.
        bool startsAbove = first > 0 && rows[first - 1].Cells is ["0" or "1" or "0.0" or "1.0"] && rows[first].Cells.Length == 2;
        first -= startsAbove ? 1 : 0;
        return first < 0 ? null : new(sample, rows, first, hasHeader);
    }

    /// <summary>Whether each row has one cell more than the row before.</summary>
    public static bool IsTriangle(IReadOnlyList<int> widths) => widths.Index().All(row => row.Item == widths[0] + row.Index);

    private static int Filled(SampleRow row) => row.Cells.Count(cell => cell.Length > 0);

    /// <summary>A bad cell or two must not make the row a header.</summary>
    private static bool HoldsValues(SampleRow row) =>
        2 * row.Cells.Where(cell => cell.Length > 0).Skip(1).Count(MatrixCell.IsValue) > Math.Max(0, Filled(row) - 1);

    /// <summary>NumPy writes a header as a comment. Between blanks it cannot be told from a sentence.</summary>
    private static SampleRow? CommentAbove(TableSample sample, SampleRow first) =>
        sample.Separator != RowReader.Blanks && sample.Rows.LastOrDefault(row => row.Line < first.Line) is { HasCommentMark: true } above
            && above.Cells.Length == first.Cells.Length
            ? above with { Cells = [above[0].TrimStart('#', '%', ' '), .. above.Cells[1..]] }
            : null;

    private bool HeadsAreTitles(SampleColumn heads) => Header is not null
        && heads.Count > 2 && heads.AreDistinct && heads.Values.IsSubsetOf(Header.Cells.Skip(LabelColumn + 1));

    /// <summary>Whether a row of numbers labels the columns, as ids, years or pandas's numbers do.</summary>
    /// <param name="isSure">Whether it must be certain, because the row above could be the header too.</param>
    private bool IsLabelRowOfNumbers(TableSample sample, SampleRow row, SampleRow[] below, bool isSure)
    {
        SampleColumn labels = new(row.Cells.Skip(LabelColumn + 1));
        if (below.Length == 0 || !labels.AreIntegers || !labels.AreDistinct || labels.Count != row.Cells.Length - LabelColumn - 1)
        {
            return false;
        }

        string corner = row[LabelColumn];
        SampleColumn heads = new(below, LabelColumn);
        if (corner.Length == 0 || (!Numbers.IsNumeric(corner) && labels.Count > 2 && heads.AreNumbers))
        {
            return true;
        }

        bool lacksCorner = below.All(other => other.Cells.Length == row.Cells.Length + 1);
        bool hasOneRowTooMany = sample.IsWhole ? below.Length == row.Cells.Length : row.Cells.Length > below.Length;
        bool counts = labels.AreCounter && labels.Count > 2;
        bool nextIsNoCounter = below[0].Cells.Skip(LabelColumn + 1).Count(MatrixCell.IsZeroOrOne) > 3;
        return !isSure && (lacksCorner || (counts && (hasOneRowTooMany || nextIsNoCounter || !Numbers.IsNumeric(corner))));
    }
}
