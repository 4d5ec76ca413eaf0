using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>
/// Guesses the two columns with the ends of the edges, where no title names them. They are the first two that are not plainly
/// something else: a row's number or id, a time, a weight, or the relation between the ends.
/// </summary>
/// <param name="titles">Empty if the table has no header.</param>
/// <param name="isPlainList">Whether the user has said that it is a list of edges, so that a number after a word is a weight.</param>
internal sealed class EdgeEnds(InputFile file, TableSample sample, EdgeTableStart start, string[] titles, bool isPlainList)
{
    private const int SearchedColumns = 64;
    private const int FewestIds = 10;

    // Columns of vertices have at least this share of their sampled values in common, unless the graph is large.
    private const double NotableOverlap = 0.1;

    private int Width => titles.Length > 0 ? titles.Length : sample.Width;

    /// <param name="taken">Columns that have another role.</param>
    /// <returns>At least two columns, the likeliest first.</returns>
    public int[] Rank(int?[] taken)
    {
        List<int> free = [.. Enumerable.Range(0, Math.Clamp(Width, 2, SearchedColumns)).Where(column => !taken.Contains(column))];
        bool hasLeadingColumn = false;
        while (free.Count > 2 && IsLeading(free[0], free[1], free[2]))
        {
            hasLeadingColumn |= titles.Length == 0 || !ColumnNames.IsRowIndex(titles[free[0]]);
            free.RemoveAt(0);
        }

        if (FindPair(free, hasLeadingColumn) is { } pair)
        {
            return pair;
        }

        while (free.Count > 2 && IsBetweenEnds(free[0], free[1], free[2]))
        {
            free.RemoveAt(1);
        }

        int beyond = Math.Max(2, Width);
        return [.. free, beyond, beyond + 1];
    }

    private SampleColumn Column(int column) => new(start.Data, column);

    /// <summary>Titles such as <c>name1</c> and <c>name2</c>. Further right, they may be of the ends' attributes instead.</summary>
    private int[]? FindPair(List<int> free, bool hasLeadingColumn)
    {
        if (titles.Length < 2 || free.Count < 2)
        {
            return null;
        }

        bool looksFurther = !MayBeEnds(free[0], free[1]);
        foreach (int first in free.Take(hasLeadingColumn || looksFurther ? free.Count : 1))
        {
            int second = free.Find(other => other > first && ArePair(first, other));
            if (second > 0 && (first == free[0] || HoldVertices(first, second, hasLeadingColumn)))
            {
                return [first, second];
            }
        }

        return null;
    }

    private bool ArePair(int first, int second) =>
        ColumnNames.ArePair(titles[first], titles[second]) || ColumnNames.HaveOppositeRoles(titles[first], titles[second]);

    /// <summary>Whether they share values, are spelt alike, or are titled as kinds of things.</summary>
    private bool MayBeEnds(int first, int second)
    {
        SampleColumn one = Column(first);
        SampleColumn other = Column(second);
        bool areAlike = one.IsLike(other) && (!one.AreNumbers || Math.Abs(one.TypicalLength - other.TypicalLength) < 2);
        return areAlike || one.Overlap(other) > 0 || (HeaderVocabulary.Knows(titles[first]) && HeaderVocabulary.Knows(titles[second]));
    }

    /// <summary>Whether a pair of columns holds vertices, and not two times, scores or coordinates.</summary>
    private bool HoldVertices(int first, int second, bool hasLeadingColumn)
    {
        SampleColumn cells = Column(first);
        bool hasTitlesOfEnds = ColumnNames.HaveOppositeRoles(titles[first], titles[second])
            || ColumnNames.WordsOf(titles[first]).Where(word => word.Length > 1).All(HeaderVocabulary.Knows);
        bool mayBeNames = !cells.AreTimes && !ColumnNames.IsTime(titles[first]) && (cells.AreIntegers || !cells.AreNumbers);
        return mayBeNames && (hasTitlesOfEnds || (hasLeadingColumn && !cells.AreNumbers));
    }

    private bool IsBetweenEnds(int before, int column, int after)
    {
        SampleColumn one = Column(before);
        SampleColumn cells = Column(column);
        SampleColumn other = Column(after);
        if (titles.Length == 0)
        {
            return !(isPlainList && other.AreNumbers) && cells.IsRelationBetween(one, other);
        }

        bool isTitledSo = ColumnNames.IsRelation(titles[column]) || cells.AreDates;
        return (isTitledSo && one.IsLike(other)) || (other.AreWords && one.Overlap(other) > 0 && cells.IsRelationBetween(one, other));
    }

    private bool IsLeading(int column, int next, int afterNext)
    {
        SampleColumn cells = Column(column);
        SampleColumn first = Column(next);
        SampleColumn second = Column(afterNext);
        if ((cells.AreDates && !first.AreDates) || (cells.Count == 0 && start.Data.Count > 0))
        {
            return true;
        }

        if (titles.Length == 0)
        {
            return column == 0 && IsUntitledLeading(cells, first, second);
        }

        if (ColumnNames.IsRowIndex(titles[column]) || ColumnNames.IsTime(titles[column]) || ColumnNames.IsRelation(titles[column]))
        {
            return ColumnNames.IsRowIndex(titles[column]) || cells.Overlap(first) == 0 || ColumnNames.IsTime(titles[column]);
        }

        if (ArePair(column, next) || !cells.AreDistinct)
        {
            return false;
        }

        // An id may also be a vertex's own, as in id,parent,depth.
        bool isApart = cells.Overlap(first) == 0 || cells.Count > FewestIds;
        bool endsFollow = ArePair(next, afterNext) || (isApart && first.Overlap(second) > 2 * cells.Overlap(first));
        return ColumnNames.IsRowId(titles[column]) || (ColumnNames.IsId(titles[column]) && endsFollow && first.IsLike(second));
    }

    /// <summary>The first three columns are far more often two ends and a weight, so only strong evidence counts.</summary>
    private bool IsUntitledLeading(SampleColumn cells, SampleColumn first, SampleColumn second)
    {
        bool isTime = cells.AreTimes && !first.AreTimes;
        bool isTag = cells is { AreWords: true, Values.Count: 1, Count: > 2 } && second.AreIntegers;
        bool wouldBeLoops = 10 * start.Data.Count(row => row[1] == row[2]) > start.Data.Count;
        if (!(isTime || isTag || cells.AreRising) || !first.IsLike(second) || wouldBeLoops)
        {
            return false;
        }

        if (!second.AreNumbers)
        {
            return first.Overlap(second) > 0 || !second.AreCategories;
        }

        // The leaves of a star come once each, and may well be in the range of its weights.
        bool bothRepeat = isTime || isTag || !(first.AreDistinct || second.AreDistinct);
        double overlap = first.Overlap(second);
        if (!first.AreIntegers || !second.AreIntegers || !bothRepeat || overlap < NotableOverlap || overlap <= cells.Overlap(first))
        {
            if (isTime)
            {
                file.Note("Column 1 may hold times; if so, give --source-column 2 --target-column 3.");
            }

            return false;
        }

        // The numbers of the rows include those of the vertices, but are many more.
        bool countsRows = cells.AreCounter && 2 * first.Values.Union(second.Values).Count() <= cells.Count;
        return isTime || (countsRows && overlap > 2 * cells.Overlap(first)) || SeldomComeFirst(first.Values);
    }

    /// <summary>
    /// Whether few of these values of the second column are in the first anywhere in the file, and most are in the third.
    /// The sample cannot show that, because a sorted list starts with only a few sources.
    /// </summary>
    private bool SeldomComeFirst(HashSet<string> values)
    {
        HashSet<string> inFirst = [];
        HashSet<string> inThird = [];
        using RowReader row = new(file, sample.Separator);
        while (4 * inFirst.Count < values.Count && row.Next())
        {
            if (row.Line >= start.FirstLine && !row.HasCommentMark)
            {
                AddIfSampled(inFirst, row.Text(0));
                AddIfSampled(inThird, row.Text(2));
            }
        }

        return 4 * inFirst.Count < values.Count && 2 * inThird.Count >= values.Count && inThird.Count > 1;

        void AddIfSampled(HashSet<string> found, string cell)
        {
            if (values.Contains(cell))
            {
                found.Add(cell);
            }
        }
    }
}
