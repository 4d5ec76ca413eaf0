using Coterie.Formats.EdgeRows;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.EdgeLists;

/// <summary>Where the edges of a table start, below any titles and header, from the user's hints and the first rows.</summary>
/// <param name="Header">Null if the table has none.</param>
/// <param name="Data">The sampled rows that hold edges.</param>
/// <param name="FirstLine">No line before it holds an edge.</param>
/// <param name="HeaderIsRemark">Whether the header is a comment above a list that is split at blanks or tabs.</param>
internal sealed record EdgeTableStart(SampleRow? Header, IReadOnlyList<SampleRow> Data, long FirstLine, bool HeaderIsRemark = false)
{
    /// <summary>Notes what it guesses.</summary>
    public static EdgeTableStart Find(InputFile file, ReadingHints hints, TableSample sample)
    {
        int titles = CountTitles(hints, sample.Body);
        SampleRow[] rows = [.. sample.Body.Skip(titles)];
        long firstLine = titles > 0 ? rows[0].Line : sample.Rows[0].Line;
        if (titles > 0)
        {
            file.Note($"Skipped {SafeText.Count(titles, "title line")} above line {rows[0].Line}.");
        }

        if (hints.Header is null && CountLine.IsFirst(file, sample, rows))
        {
            file.Note($"Line {rows[0].Line} was taken for the size of the graph; --no-header reads it as an edge.");
            return new(null, rows[1..], rows[0].Line + 1);
        }

        rows = WithMarkedNames(sample, rows, firstLine);
        if (hints.Header != false && FindCommentedHeader(hints, sample, rows) is { } commented)
        {
            bool isRemark = sample.Separator is RowReader.Blanks or (byte)'\t';
            return new(commented, Array.FindAll(rows, row => row.Line > commented.Line), commented.Line + 1, isRemark);
        }

        SampleRow? header = hints.Header == false ? null : FindHeader(file, hints, sample, rows);
        if (header is null)
        {
            return new(null, rows, firstLine);
        }

        SampleRow[] data = Array.FindAll(rows, row => row.Line > header.Line);
        bool hasRowNames = data.Length > 0 && data.All(row => StartsWithRowName(row, header));
        return new(hasRowNames ? header with { Cells = ["", .. header.Cells] } : header, data, header.Line + 1);
    }

    /// <summary>Adds the rows that start with a comment mark and yet have the shape of edges, as <c>#go,#rust</c> has.</summary>
    private static SampleRow[] WithMarkedNames(TableSample sample, SampleRow[] rows, long firstLine)
    {
        bool hasHeader = !rows[0].HasCommentMark && NamesBothEnds(rows[0]);
        SampleRow[] unmarked = hasHeader ? rows[1..] : rows;
        if (rows[0].HasCommentMark)
        {
            return Array.FindAll(rows, row => !row.IsPlainComment);
        }

        if (unmarked.Length > 0 && unmarked.Skip(unmarked.Length > 1 ? 1 : 0).All(row => Numbers.IsNumeric(row[0])))
        {
            return rows;
        }

        // Above a first row that may be a header, a marked row is more likely a remark.
        long from = hasHeader || LooksLikeHeader(rows[0], rows[1..]) ? rows[0].Line : firstLine;
        return [.. sample.Rows.Where(row => row.Line >= from && (!row.HasCommentMark || HasShapeOfEdge(row)))];

        bool HasShapeOfEdge(SampleRow row) => !row.IsPlainComment && row.Cells.Length == sample.Width && row.Cells.Length > 1;
    }

    /// <summary>STRING, IntAct, BioGRID, SNAP and NumPy put a comment mark before the header. The result is without the mark.</summary>
    private static SampleRow? FindCommentedHeader(ReadingHints hints, TableSample sample, SampleRow[] rows)
    {
        SampleRow? marked = rows[0].HasCommentMark ? rows[0] : sample.Rows.LastOrDefault(row => row.Line < rows[0].Line);
        SampleRow[] rest = Array.FindAll(rows, row => row != marked);
        if (marked is not { HasCommentMark: true } || rest.Length == 0 || NamesBothEnds(rest[0]) || LooksLikeHeader(rest[0], rest[1..]))
        {
            return null;
        }

        string firstTitle = marked[0].TrimStart('#', '%', ' ');
        bool dropsMark = firstTitle.Length == 0 && (sample.Separator == RowReader.Blanks || marked.Cells.Length > sample.Width);
        SampleRow header = marked with { Cells = dropsMark ? marked.Cells[1..] : [firstTitle, .. marked.Cells[1..]] };
        if (TitlesIn(hints).Any(title => ColumnNames.ByTitle(header.Cells, title) is not null))
        {
            return header;
        }

        bool isDelimited = sample.Separator is not (RowReader.Blanks or (byte)'\t');
        if (isDelimited && NamesBothEnds(header))
        {
            return header;
        }

        // Above two columns, a plain comment can stay one. Between blanks, a sentence may have as many words as there are columns.
        bool mayStayComment = sample.Width <= 2 && (marked.IsPlainComment || Numbers.IsNumeric(rest[0][0]));
        int widest = rest.Max(row => row.Cells.Length);
        bool fitsWidth = sample.Separator == RowReader.Blanks ? header.Cells.Length == widest : header.Cells.Length >= widest;
        if (mayStayComment || !fitsWidth || header.Cells.Any(Numbers.IsNumeric) || ComesAgainAsVertex(marked, rest))
        {
            return null;
        }

        bool hasUsualWords = NamesBothEnds(header) || IsPair(header, rest) || header.Cells.Take(3).Count(HeaderVocabulary.Knows) >= 2;
        bool isLikely = hints.Header == true || IsAboveNumbers(header, rest);
        return hasUsualWords || (isLikely && sample.Separator != RowReader.Blanks) ? header : null;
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
        if (hints.Header == true || TitlesIn(hints).Any())
        {
            return first;
        }

        if (TitlesOneEndAndWeight(first, rows[1..]))
        {
            throw file.ErrorAt(first.Line, "its header has a weight and only one end of an edge; --no-header reads the line as an edge");
        }

        if (LooksLikeHeader(first, rows[1..]) || PlainHeader.IsHeader(file, sample, first, rows[1..]))
        {
            file.Note($"Line {first.Line} was taken for a header; --no-header reads it as an edge.");
            return first;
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

    /// <summary>The columns that the user has given by their titles, and not by their numbers.</summary>
    private static IEnumerable<string> TitlesIn(ReadingHints hints) =>
        new[] { hints.SourceColumn, hints.TargetColumn, hints.WeightColumn, hints.TimeColumn }
            .OfType<string>()
            .Where(column => !column.All(char.IsAsciiDigit))
            .Concat(RowCondition.TitlesIn(hints));

    private static bool LooksLikeHeader(SampleRow first, SampleRow[] rest)
    {
        if (first.Cells.Any(Numbers.IsNumeric))
        {
            // pandas numbers the columns of a frame that has no names for them.
            return first.Cells is ["", "0", "1", ..];
        }

        if (ComesAgainAsVertex(first, rest))
        {
            return first.Cells is ["source", "target", ..];
        }

        bool hasUntitledIndex = first[0].Length == 0 && first.Cells.Length > 2;
        return NamesBothEnds(first) || hasUntitledIndex || (rest.Length > 0 && (IsAboveNumbers(first, rest) || IsPair(first, rest)));
    }

    /// <summary>A row that repeats the first whole does not count, since joined files repeat their header.</summary>
    private static bool ComesAgainAsVertex(SampleRow first, SampleRow[] rest) => rest.Any(row =>
        row.Cells.Take(2).Intersect(first.Cells.Take(2)).Any(cell => cell.Length > 0)
        && !(row.Cells.SequenceEqual(first.Cells) && (NamesBothEnds(first) || first.Cells.All(HeaderVocabulary.Knows))));

    /// <summary>Whether some column has numbers or dates in all rows below. Among few rows, one end may do so by chance.</summary>
    private static bool IsAboveNumbers(SampleRow first, SampleRow[] rest)
    {
        bool endsAreNumeric = rest.Length > 2 ? IsNumeric(0) || IsNumeric(1) : IsNumeric(0) && IsNumeric(1);
        return endsAreNumeric || Enumerable.Range(0, first.Cells.Length).Skip(2).Any(IsNumeric);

        bool IsNumeric(int column) => rest.All(row => Numbers.IsNumeric(row[column]) || row[column] == first[column])
            ? rest.Any(row => row[column] != first[column])
            : column >= 2 && new SampleColumn(rest, column).AreDates && !new SampleColumn([first], column).AreDates;
    }

    /// <summary>Whether the row is like <c>author1,author2</c>, and the vertices below are not named in that way.</summary>
    private static bool IsPair(SampleRow first, SampleRow[] rest) =>
        Enumerable.Range(0, Math.Min(2, first.Cells.Length)).Any(column => IsPairFrom(column, first, rest))
        || ColumnNames.HaveOppositeRoles(first[0], first[1])
        || (first.Cells is ["V1", "V2", ..] or ["X1", "X2", ..] && !rest.All(row => row[0].StartsWith(first[0][0])));

    private static bool IsPairFrom(int column, SampleRow first, SampleRow[] rest)
    {
        string? partner = first.Cells.Skip(column + 1).Take(2).FirstOrDefault(title => ColumnNames.ArePair(first[column], title));
        string stem = first[column][..first[column].AsSpan().CommonPrefixLength(partner)];
        bool isLikeNames = rest.Any(row => row[column].StartsWith(stem, StringComparison.Ordinal) && row[column] != first[column]);
        bool endsInDigit = column == 0 && partner == first[1] && stem.Length == partner.Length - 1 && !char.IsLetter(partner[^1]);
        return partner is not null && !isLikeNames && (endsInDigit || stem is [.., '_' or ' '] || HeaderVocabulary.Knows(stem));
    }
}
