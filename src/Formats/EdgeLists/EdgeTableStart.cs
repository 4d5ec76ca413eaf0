using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.EdgeLists;

/// <summary>Where the edges of a table start, below any titles and header, from the user's hints and the first rows.</summary>
/// <param name="Header">Null if the table has none.</param>
/// <param name="Data">The sampled rows that hold edges.</param>
/// <param name="FirstLine">No line before it holds an edge.</param>
internal sealed record EdgeTableStart(SampleRow? Header, IReadOnlyList<SampleRow> Data, long FirstLine)
{
    /// <summary>Notes what it guesses.</summary>
    public static EdgeTableStart Find(InputFile file, ReadingHints hints, TableSample sample)
    {
        int titles = CountTitles(hints, sample.Body);
        SampleRow[] rows = [.. sample.Body.Skip(titles)];
        if (titles > 0)
        {
            file.Note($"Skipped {SafeText.Count(titles, "title line")} above line {rows[0].Line}.");
        }

        SampleRow? header = hints.Header == false ? null : FindHeader(file, hints, sample, rows);
        if (header is null)
        {
            return new(null, rows, titles > 0 ? rows[0].Line : sample.Rows[0].Line);
        }

        SampleRow[] data = Array.FindAll(rows, row => row != header);
        bool hasRowNames = data.Length > 0 && data.All(row => StartsWithRowName(row, header));
        return new(hasRowNames ? header with { Cells = ["", .. header.Cells] } : header, data, header.Line + 1);
    }

    /// <summary>R writes no title above its row names, which are the numbers from 1.</summary>
    private static bool StartsWithRowName(SampleRow row, SampleRow header) =>
        row.Cells.Length == header.Cells.Length + 1 && row[0] == $"{row.Line - header.Line}";

    private static bool NamesBothEnds(SampleRow row) => ColumnNames.HasBothEnds(row.Cells);

    /// <summary>Titles are the rows that stand above a header, or else those that are phrases.</summary>
    private static int CountTitles(ReadingHints hints, IReadOnlyList<SampleRow> rows)
    {
        int header = hints.Header == false ? -1 : rows.Take(TableSample.MostTitleRows).ToList().FindIndex(NamesBothEnds);
        if (header > 0)
        {
            bool differFromHeader = rows.Take(header).All(row => IsUnlikeEdge(row, rows[header]));
            bool numbersFollow =
                rows.Count > header + 1 && rows.Skip(header + 1).All(row => Numbers.IsNumeric(row[0]) && Numbers.IsNumeric(row[1]));
            if (differFromHeader || numbersFollow)
            {
                return header;
            }
        }

        return rows.Take(Math.Min(TableSample.MostTitleRows, rows.Count - 1)).TakeWhile(IsPhrase).Count();
    }

    private static bool IsPhrase(SampleRow row) => row.Cells.Length == 1 && row[0].Count(c => c == ' ') > 1 && row[0].Any(char.IsLetter);

    /// <summary>
    /// A title has another width than the header, unless it has as many words by chance and is split at blanks.
    /// The upper row of a header of two rows has gaps where its cells were merged, and so lacks an end.
    /// </summary>
    private static bool IsUnlikeEdge(SampleRow row, SampleRow header) =>
        row.Cells.Length != header.Cells.Length
        || row[0].EndsWith(':')
        || row[Array.FindIndex(header.Cells, ColumnNames.IsSource)].Length == 0
        || row[Array.FindIndex(header.Cells, ColumnNames.IsTarget)].Length == 0;

    /// <param name="rows">The body of the sample, without its titles.</param>
    private static SampleRow? FindHeader(InputFile file, ReadingHints hints, TableSample sample, SampleRow[] rows)
    {
        SampleRow first = rows[0];

        // NumPy and Gephi put a comment mark before the header. Above a list split at blanks, such a line is only a remark.
        SampleRow? above = sample.Rows.LastOrDefault(row => row.Line < first.Line);
        bool isDelimited = sample.Separator is not (RowReader.Blanks or (byte)'\t');
        if (isDelimited && !NamesBothEnds(first) && above is { HasCommentMark: true } && NamesBothEnds(above))
        {
            return above;
        }

        if (hints.Header == true || IsTitle(hints.SourceColumn) || IsTitle(hints.TargetColumn) || IsTitle(hints.WeightColumn))
        {
            return first;
        }

        if (LooksLikeHeader(first, rows[1..]))
        {
            file.Note($"Line {first.Line} was taken for a header; --no-header reads it as an edge.");
            return first;
        }

        if (TitlesOneEndAndWeight(first, rows[1..]))
        {
            throw file.ErrorAt(first.Line, "its header has a weight and only one end of an edge; --no-header reads the line as an edge");
        }

        bool isWords = !Numbers.IsNumeric(first[0]) && !Numbers.IsNumeric(first[1]);
        bool mayBePandasTitles = first.Cells is ["0", "1", ..] && sample.Separator == ',';
        bool mayCountEdges = first.Cells.Length == 2 && rows.Length > 3 && first[1] == $"{rows.Length - 1}";
        if (isWords || mayBePandasTitles || mayCountEdges)
        {
            file.Note($"Line {first.Line} was taken for an edge; --header reads it as a header.");
        }

        return null;
    }

    /// <summary>Whether the table has lost the column of an end, so that its weights would be taken for vertices.</summary>
    private static bool TitlesOneEndAndWeight(SampleRow first, SampleRow[] rest) =>
        first.Cells is [var end, var weight]
        && (ColumnNames.IsSource(end) || ColumnNames.IsTarget(end))
        && ColumnNames.Same(weight, "weight")
        && rest.Length > 0
        && rest.All(row => Numbers.IsNumeric(row[1]));

    /// <summary>Whether the user has given a column by its title, and not by its number.</summary>
    private static bool IsTitle(string? column) => column is not null && !column.All(char.IsAsciiDigit);

    private static bool LooksLikeHeader(SampleRow first, SampleRow[] rest)
    {
        if (first.Cells.Any(Numbers.IsNumeric))
        {
            // pandas numbers the columns of a frame that has no names for them.
            return first.Cells is ["", "0", "1", ..];
        }

        bool comesAgainAsVertex = rest.Any(row => row.Cells.Take(2).Intersect(first.Cells.Take(2)).Any());
        if (comesAgainAsVertex)
        {
            return first.Cells is ["source", "target", ..];
        }

        bool hasUntitledIndex = first[0].Length == 0 && first.Cells.Length > 2;
        return NamesBothEnds(first) || hasUntitledIndex || (rest.Length > 0 && (IsAboveNumbers(first, rest) || IsPair(first, rest)));
    }

    /// <summary>Whether both ends are numbers in all rows below, or some further column is.</summary>
    private static bool IsAboveNumbers(SampleRow first, SampleRow[] rest)
    {
        return (IsNumeric(0) && IsNumeric(1)) || Enumerable.Range(0, first.Cells.Length).Skip(2).Any(IsNumeric);

        bool IsNumeric(int column) => rest.All(row => Numbers.IsNumeric(row[column]));
    }

    /// <summary>Whether the row is like <c>author1,author2</c>, and the vertices below are not named in that way.</summary>
    private static bool IsPair(SampleRow first, SampleRow[] rest) =>
        ColumnNames.StemOfPair(first[0], first[1]) is { } stem && !rest.Any(row => row[0].StartsWith(stem, StringComparison.Ordinal));
}
