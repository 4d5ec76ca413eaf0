using Coterie.Formats.Tables;

namespace Coterie.Formats.Times;

/// <summary>
/// Reads the times of one column. What a cell alone does not show, such as the unit of a number or whether the day comes first,
/// is settled once by the whole column, or by the table that this one continues.
/// </summary>
/// <param name="allRows">Makes another pass over the rows.</param>
internal sealed class TimeCells(InputFile file, ReadingHints hints, int column, Func<IEnumerable<TableRow>> allRows)
{
    private const string DayFirst = "dmy";
    private const string MonthFirst = "mdy";
    private const string OrderAdvice = "--date-order dmy or --date-order mdy says which comes first";
    private const int SampledNumbers = 1000;

    private TimeUnit? _unit = TimeUnit.Named(hints.Continues?.TimeUnit);
    private bool _hasChosenUnit;
    private bool _hasNotedSuspect;
    private bool _hasCheckedYear;

    /// <summary>Null as long as nothing has said or shown it.</summary>
    public string? DateOrder { get; private set; } = hints.DateOrder ?? hints.Continues?.DateOrder;

    /// <summary>Null as long as no time has been a number.</summary>
    public string? UnitName => _unit?.Name;

    /// <summary>In ticks, or null if the row has no time.</summary>
    /// <exception cref="InputException">The column does not settle whether the day comes first.</exception>
    public long? Parse(TableRow row)
    {
        ReadOnlySpan<byte> cell = row.Name(column);
        if (WrittenTimes.ParseYearFirst(cell) is { } ticks)
        {
            return ticks;
        }

        return TimeUnit.ParseNumber(cell) is { } number
            ? ParseNumber(number, row)
            : ParseYearLast(cell, row.Line) ?? WrittenTimes.ParseMonth(cell) ?? WrittenTimes.ParseWithMonthName(cell);
    }

    /// <summary>Whether the first time is a number, or there is none.</summary>
    public bool MayBeNumbers() => allRows()
        .Where(row => row[column].ContainsAnyInRange((byte)'0', (byte)'9'))
        .Take(1)
        .All(row => TimeUnit.ParseNumber(row.Name(column)) is not null);

    /// <summary>Says why <see cref="Parse"/> has found no time.</summary>
    public string DescribeFault(TableRow row)
    {
        ReadOnlySpan<byte> cell = row.Name(column);
        if (cell.IsEmpty)
        {
            return "its time is empty";
        }

        string time = $"the time {SafeText.Quote(cell)}";
        if (_unit is not null && TimeUnit.ParseNumber(cell) is not null)
        {
            return $"{time} does not fit the table's other times, which are {_unit.Description}";
        }

        return DateOrder is not null && WrittenTimes.ParseYearLast(cell, dayIsFirst: DateOrder != DayFirst) is not null
            ? $"{time} does not have the {FirstPart} first, as the table's dates do"
            : $"{time} is not a date that exists, such as 2026-03-01 or 2026-03-01T09:30:00Z, nor a Unix time";
    }

    private string FirstPart => DateOrder == DayFirst ? "day" : "month";

    private long? ParseNumber(decimal number, TableRow row)
    {
        if (_unit is null && !_hasChosenUnit)
        {
            ChooseUnit();
        }

        long? ticks = _unit?.ToTicks(number);
        if (ticks is not null && !_hasNotedSuspect && _unit!.IsSuspect(number))
        {
            _hasNotedSuspect = true;
            file.Note($"The time {SafeText.Quote(row.Name(column))} on line {row.Line} was read as {WrittenTimes.Show(ticks.Value)}.");
        }

        return ticks;
    }

    private void ChooseUnit()
    {
        List<decimal> numbers = [];
        long others = 0;
        foreach (TableRow row in allRows().TakeWhile(_ => numbers.Count < SampledNumbers))
        {
            if (TimeUnit.ParseNumber(row.Name(column)) is { } number)
            {
                numbers.Add(number);
            }
            else
            {
                others += row[column].ContainsAnyInRange((byte)'0', (byte)'9') ? 1 : 0;
            }
        }

        _hasChosenUnit = true;
        _unit = TimeUnit.Choose(numbers, mayBeSmall: hints.Continues?.Time is null && numbers.Count > others);
        foreach (decimal example in numbers.Where(number => _unit?.ToTicks(number) is not null && !_unit.IsSuspect(number)).Take(1))
        {
            string advice = _unit!.IsDoubtful ? "; if they count something else, write them as dates or Unix times" : "";
            string time = WrittenTimes.Show(_unit.ToTicks(example)!.Value);
            file.Note($"The times were read as {_unit.Description}, so {example} is {time}{advice}.");
        }
    }

    private long? ParseYearLast(ReadOnlySpan<byte> cell, long line)
    {
        if (DateOrder is null)
        {
            long? dayFirst = WrittenTimes.ParseYearLast(cell, dayIsFirst: true);
            if (dayFirst == WrittenTimes.ParseYearLast(cell, dayIsFirst: false))
            {
                return dayFirst;
            }

            SettleOrder(SafeText.Quote(cell), line);
        }

        long? ticks = WrittenTimes.ParseYearLast(cell, dayIsFirst: DateOrder == DayFirst);
        if (ticks is not null && !_hasCheckedYear)
        {
            _hasCheckedYear = true;
            NoteShortYear(cell, line, new DateTime(ticks.Value).Year);
        }

        return ticks;
    }

    /// <summary>In East Asia, 26/03/01 has its year first.</summary>
    private void NoteShortYear(ReadOnlySpan<byte> cell, long line, int year)
    {
        int end = cell.IndexOfAny(" ,T"u8);
        if (hints.Continues is null && (end < 0 ? cell : cell[..end])[^3] is (byte)'/' or (byte)'.')
        {
            file.Note($"The year of {SafeText.Quote(cell)} on line {line} was taken to be {year}; if that is wrong, write four digits.");
        }
    }

    /// <summary>Looks at all rows, since one slip of the pen must not turn the other dates round.</summary>
    private void SettleOrder(string example, long line)
    {
        long dayLine = 0;
        long monthLine = 0;
        foreach (TableRow row in allRows())
        {
            bool fitsDay = WrittenTimes.ParseYearLast(row.Name(column), dayIsFirst: true) is not null;
            bool fitsMonth = WrittenTimes.ParseYearLast(row.Name(column), dayIsFirst: false) is not null;
            dayLine = dayLine == 0 && fitsDay && !fitsMonth ? row.Line : dayLine;
            monthLine = monthLine == 0 && fitsMonth && !fitsDay ? row.Line : monthLine;
        }

        if (dayLine > 0 && monthLine > 0)
        {
            throw file.Error($"the date on line {dayLine} has the day first and that on line {monthLine} the month; {OrderAdvice}");
        }

        if (dayLine == 0 && monthLine == 0)
        {
            throw file.ErrorAt(line, $"the time {example} may have the day or the month first, and no other shows which; {OrderAdvice}");
        }

        DateOrder = dayLine > 0 ? DayFirst : MonthFirst;
        file.Note($"The dates were read with the {FirstPart} first, as that on line {Math.Max(dayLine, monthLine)} must be.");
    }
}
