using System.Globalization;
using Coterie.Formats.Text;

namespace Coterie.Formats.Tables;

/// <summary>The filled cells of one column of a sample, and what they show of the column's role.</summary>
internal sealed class SampleColumn
{
    // Unix times from 1989 to 2039. Counts and amounts hardly ever all lie within so narrow a range.
    private const long EarliestSecond = 600_000_000;
    private const long LatestSecond = 2_200_000_000;

    private readonly string[] _cells;

    public SampleColumn(IEnumerable<SampleRow> rows, int column)
        : this(rows.Select(row => row[column]))
    {
    }

    public SampleColumn(IEnumerable<string> cells)
    {
        _cells = [.. cells.Where(cell => cell.Length > 0)];
        Values = [.. _cells];
    }

    public int Count => _cells.Length;

    public HashSet<string> Values { get; }

    public bool AreNumbers => All(Numbers.IsNumeric);

    public bool AreIntegers => All(IsInteger);

    public bool AreWords => All(cell => !Numbers.IsNumeric(cell));

    public bool AreDistinct => Values.Count == Count;

    /// <summary>Whether a few values come again and again, as the kinds of a relation do.</summary>
    public bool AreCategories => Count > 0 && 2 * Values.Count <= Count;

    public bool AreDates => All(IsDate);

    /// <summary>Whether they are times of day, such as 9:30 or 09:30:00.</summary>
    public bool AreClocks => All(cell => cell.Split(':') is [{ Length: <= 2 } hour, { Length: >= 2 }, ..] && IsInteger(hour));

    public bool AreTimes => AreDates || (All(cell => UnixSeconds(cell) is not null) && !All(IsRoundAmount)) || All(IsCompactDate);

    public bool AreYears => Count > 1 && All(cell => IsInteger(cell) && IntegerOf(cell) is >= 1900 and <= 2100);

    /// <summary>Whether they are integers, each 1 more than the one before.</summary>
    public bool AreCounter => Count > 1 && AllSteps(step => step == 1);

    public bool AreRising => AllSteps(step => step >= 0);

    public int TypicalLength => Count == 0 ? 0 : _cells.Select(cell => cell.Length).Order().ElementAt(Count / 2);

    public static bool IsInteger(string cell) => cell.Length is > 0 and < 19 && !cell.AsSpan().ContainsAnyExceptInRange('0', '9');

    public static long IntegerOf(string cell) => long.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>Whether both hold numbers, or neither does.</summary>
    public bool IsLike(SampleColumn other) => AreNumbers == other.AreNumbers;

    /// <summary>The share of the values of both columns that each of them has. The two ends of edges have many in common.</summary>
    public double Overlap(SampleColumn other)
    {
        int shared = Values.Count(other.Values.Contains);
        return (double)shared / Math.Max(1, Values.Count + other.Values.Count - shared);
    }

    /// <summary>Whether this column says how the vertices on its two sides are related, as in <c>Oak binds Yew</c>.</summary>
    public bool IsRelationBetween(SampleColumn before, SampleColumn after)
    {
        if (!AreWords || !before.IsLike(after) || Overlap(before) > 0 || Overlap(after) > 0)
        {
            return false;
        }

        // A number after a word may also be a weight, so numbers must be far more varied than the word.
        int fewest = Math.Min(before.Values.Count, after.Values.Count);
        bool isFewer = 2 * Values.Count <= fewest || !after.AreNumbers;
        bool isFarFewer = 2 * Values.Count <= fewest && (!after.AreNumbers || before.TypicalLength == after.TypicalLength);
        return (isFewer && before.Overlap(after) > 0) || isFarFewer;
    }

    /// <summary>Three numbers with the same mark between them, of which the first or the last is a year, and perhaps a time.</summary>
    private static bool IsDate(string cell)
    {
        string day = cell.Split(' ', 'T')[0];
        return IsMarkedBy('-') || IsMarkedBy('/') || IsMarkedBy('.');

        bool IsMarkedBy(char mark) => day.Split(mark) is [var first, { Length: <= 2 } month, var last]
            && IsInteger(first) && IsInteger(month) && IsInteger(last)
            && (first.Length, last.Length, mark) is (4, <= 2, _) or ( <= 2, 4, _) or ( <= 2, 2, '/');
    }

    private static bool IsCompactDate(string cell) => cell.Length == "20260131".Length
        && DateOnly.TryParseExact(cell, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day)
        && day.Year is >= 1900 and <= 2100;

    /// <summary>From seconds, or from their thousandths, millionths or billionths. Null if the cell is no likely time.</summary>
    private static long? UnixSeconds(string cell)
    {
        if (!long.TryParse(cell.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out long time))
        {
            return null;
        }

        while (time > LatestSecond)
        {
            time /= 1000;
        }

        return time >= EarliestSecond ? time : null;
    }

    private static bool IsRoundAmount(string cell) => UnixSeconds(cell) % 100_000 == 0;

    private bool All(Predicate<string> holds) => Count > 0 && Array.TrueForAll(_cells, holds);

    private bool AllSteps(Func<long, bool> holds) =>
        AreIntegers && Enumerable.Range(1, Count - 1).All(row => holds(IntegerOf(_cells[row]) - IntegerOf(_cells[row - 1])));
}
