namespace Coterie.Formats.Times;

/// <summary>Takes the parts of a written time from left to right.</summary>
internal ref struct TimeScanner(ReadOnlySpan<byte> text)
{
    private readonly ReadOnlySpan<byte> _text = text;
    private int _place;

    /// <summary>0 at the end.</summary>
    public readonly char Next => _place < _text.Length ? (char)_text[_place] : '\0';

    private readonly bool IsAtEnd => _place == _text.Length;

    public bool Take(char mark)
    {
        bool isNext = Next == mark;
        _place += isNext ? 1 : 0;
        return isNext;
    }

    /// <summary>−1 if there are too few digits.</summary>
    public int TakeNumber(int fewestDigits, int mostDigits)
    {
        int start = _place;
        int number = 0;
        while (_place - start < mostDigits && char.IsAsciiDigit(Next))
        {
            number = (10 * number) + _text[_place] - '0';
            _place++;
        }

        return _place - start >= fewestDigits ? number : -1;
    }

    /// <summary>Takes all that follows the date: nothing, or a time of day, and perhaps a zone.</summary>
    /// <returns>Null if the day does not exist, or the rest is anything else.</returns>
    public long? Finish(int year, int month, int day)
    {
        if (Midnight(year, month, day) is not { } midnight)
        {
            return null;
        }

        if (IsAtEnd)
        {
            return midnight;
        }

        bool hasClock = Take('T') || Take('t') || Take(',') || Next == ' ';
        SkipBlanks();
        long? ticks = midnight + (hasClock ? TakeClock() : 0) - TakeZone();
        return IsAtEnd && ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? ticks : null;
    }

    /// <summary>Null if there is no such day.</summary>
    public static long? Midnight(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day).Ticks
            : null;

    private long? TakeClock()
    {
        int hour = TakeNumber(1, 2);
        int minute = Take(':') || char.IsAsciiDigit(Next) ? TakeNumber(2, 2) : 0;
        bool hasSeconds = Take(':') || char.IsAsciiDigit(Next);
        int second = hasSeconds ? TakeNumber(2, 2) : 0;
        long fraction = hasSeconds && (Take('.') || Take(',')) ? TakeFraction() : 0;
        SkipBlanks();
        if (Next is 'A' or 'a' or 'P' or 'p')
        {
            hour = TakeHalfOfDay(hour);
        }

        // ISO 8601 allows 24:00 for the end of a day, and 60 for a leap second.
        bool isEndOfDay = hour == 24 && minute == 0 && second == 0 && fraction == 0;
        bool exists = (hour is >= 0 and < 24 || isEndOfDay) && minute is >= 0 and < 60 && second is >= 0 and <= 60;
        return exists ? (((((hour * 60L) + minute) * 60) + second) * TimeSpan.TicksPerSecond) + fraction : null;
    }

    private long TakeFraction()
    {
        long ticks = 0;
        for (int worth = (int)TimeSpan.TicksPerSecond / 10; char.IsAsciiDigit(Next); worth /= 10)
        {
            ticks += worth * (_text[_place] - '0');
            _place++;
        }

        return ticks;
    }

    /// <summary>The hour of the day, or −1.</summary>
    private int TakeHalfOfDay(int hour)
    {
        bool isAfternoon = Next is 'P' or 'p';
        _place++;
        bool isWhole = Take('M') || Take('m');
        SkipBlanks();
        return isWhole && hour is >= 1 and <= 12 ? (hour % 12) + (isAfternoon ? 12 : 0) : -1;
    }

    /// <summary>How far the zone is ahead of UTC.</summary>
    private long? TakeZone()
    {
        if (IsAtEnd || Take('Z') || Take('z'))
        {
            return 0;
        }

        _place += _text[_place..].StartsWith("UTC"u8) || _text[_place..].StartsWith("GMT"u8) ? "UTC".Length : 0;
        int sign = Take('+') ? 1 : Take('-') ? -1 : 0;
        if (sign == 0)
        {
            return 0;
        }

        int hours = TakeNumber(1, 2);
        int minutes = Take(':') || !IsAtEnd ? TakeNumber(2, 2) : 0;
        return hours is >= 0 and < 24 && minutes is >= 0 and < 60 ? sign * ((hours * 60L) + minutes) * TimeSpan.TicksPerMinute : null;
    }

    /// <summary>Recent systems put a narrow no-break space before AM and PM.</summary>
    private void SkipBlanks()
    {
        while (Next == ' ')
        {
            _place++;
        }

        _place += Next > 127 && _text[_place..].StartsWith("\u202F"u8) ? "\u202F"u8.Length : 0;
    }
}
