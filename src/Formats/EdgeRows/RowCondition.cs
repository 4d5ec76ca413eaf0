using Coterie.Contracts.Storage;
using Coterie.Formats.Conditions;
using Coterie.Formats.Tables;
using Coterie.Formats.Times;

namespace Coterie.Formats.EdgeRows;

/// <summary>The condition of <c>--where</c>, bound to the columns of one table.</summary>
internal sealed class RowCondition
{
    private const string Flag = "--where";
    private const string Numbered = "column";

    private readonly Condition _condition;
    private readonly ComparedCell[] _cells;
    private readonly object?[] _values;

    /// <param name="markOf">Makes the decimal mark of a column.</param>
    public RowCondition(InputFile file, ReadingHints hints, EdgeColumns columns, TimeCells? times, Func<int, DecimalMark> markOf)
    {
        _condition = Condition.Parse(hints.Where!, Flag);
        _values = new object?[_condition.Compared.Count];
        _cells = [.. _condition.Compared.Select(Bind)];

        ComparedCell Bind(ComparedColumn compared)
        {
            int column = Find(compared.Name, columns.Titles, columns.Width, hints.Continues) ?? throw file.Error(
                $"{Flag} asks for {SafeText.Quote(compared.Name)} at character {compared.Character}, " +
                $"but the columns are {EdgeColumns.List(columns.Titles, columns.Width)}");
            if (column == columns.Time)
            {
                CheckTimes(compared, times!);
            }

            bool isQuantity = compared.Values.TrueForAll(value => value.IsNumber || value.Time is not null);
            return new(file, column, markOf(column), column == columns.Time ? times : null) { IsQuantity = isQuantity };
        }
    }

    /// <summary>Whether the last row could not be judged, because it has no good time.</summary>
    public bool LacksTime { get; private set; }

    /// <summary>Null if no number so far has had a mark.</summary>
    public bool? CommaIsDecimal => _cells.Select(cell => cell.CommaIsDecimal).FirstOrDefault(isComma => isComma is not null);

    /// <summary>The names of the columns that the hints' condition compares.</summary>
    /// <exception cref="InputException">It is no condition.</exception>
    public static IReadOnlyList<string> NamesIn(ReadingHints hints) =>
        hints.Where is null ? [] : Condition.Parse(hints.Where, Flag).Columns;

    /// <summary>The same, without those that are given by number.</summary>
    public static IEnumerable<string> TitlesIn(ReadingHints hints) => NamesIn(hints).Where(name => NumberOf(name, int.MaxValue) is null);

    /// <summary>By title, or by number as in <c>column3</c> or <c>3</c>. A number means the column that had it in the first file.</summary>
    public static int? Find(string name, string[] titles, int width, TableReading? earlier)
    {
        if (ColumnNames.ByTitle(titles, name) is { } titled)
        {
            return titled;
        }

        int? numbered = NumberOf(name, Math.Max(width, earlier?.MostCells ?? 0));
        string? title = numbered is null || titles.Length == 0 ? null : earlier?.Titles.ElementAtOrDefault(numbered.Value);
        return title is null ? numbered : ColumnNames.ByTitle(titles, title);
    }

    public bool Matches(TableRow row)
    {
        for (int place = 0; place < _cells.Length; place++)
        {
            _values[place] = _cells[place].MoveTo(row) ? _cells[place] : null;
        }

        bool matches = _condition.Matches(_values);
        LacksTime = Array.Exists(_cells, static cell => cell.LacksTime);
        return matches;
    }

    private static int? NumberOf(string name, int width) =>
        ColumnNames.ByNumber(name.StartsWith(Numbered, StringComparison.OrdinalIgnoreCase) ? name[Numbered.Length..] : name, width);

    /// <summary>As text, 03/01/2026 would come before any time in ISO 8601. A number can be compared only with numbers.</summary>
    private static void CheckTimes(ComparedColumn compared, TimeCells times)
    {
        if (compared.Values.Find(value => value.Time is null && !(value.IsNumber && times.MayBeNumbers())) is { } odd)
        {
            throw new InputException(
                $"{Flag} has {SafeText.Quote(odd.Text)} at character {odd.Character}, " +
                "where it needs a time such as 2026-03-01 or 2026-03-01T09:30:00Z.");
        }
    }
}
