using System.Globalization;

namespace Coterie.Formats.Times;

/// <summary>One meaning that the numbers in a column of times may have.</summary>
/// <param name="Name">Graphs store it, so it never changes.</param>
/// <param name="Description">As messages call such numbers.</param>
/// <param name="ToTicks">Gives null for a number that cannot be meant in this way.</param>
internal sealed record TimeUnit(string Name, string Description, Func<decimal, long?> ToTicks)
{
    // As seconds, these are 1973 and 2286. Each finer unit has a range of its own, so a number in the wrong one is never taken.
    private const decimal FewestLikelySeconds = 100_000_000;
    private const decimal MostSeconds = 10_000_000_000;

    // Excel's numbers of 1970 and 2100.
    private const int FirstExcelDay = 25_569;
    private const int LastExcelDay = 73_051;

    private static readonly long ExcelEpoch = new DateTime(1899, 12, 30).Ticks;

    private static readonly TimeUnit[] Unix =
    [
        new("s", "Unix seconds", number => FromUnix(number, 1)),
        new("ms", "Unix milliseconds", number => FromUnix(number, 1_000)),
        new("us", "Unix microseconds", number => FromUnix(number, 1_000_000)),
        new("ns", "Unix nanoseconds", number => FromUnix(number, 1_000_000_000)),
    ];

    private static readonly TimeUnit[] Compact =
    [
        new("yyyyMMdd", "dates without marks", number => FromDigits(number, pairsOfClock: 0)),
        new("yyyyMMddHH", "dates and hours without marks", number => FromDigits(number, pairsOfClock: 1)),
        new("yyyyMMddHHmm", "dates and times without marks", number => FromDigits(number, pairsOfClock: 2)),
        new("yyyyMMddHHmmss", "dates and times without marks", number => FromDigits(number, pairsOfClock: 3)),
    ];

    private static readonly TimeUnit[] Small =
    [
        new("year", "years", FromYear),
        new("yyyyMM", "years and months", FromMonth),
        new("excel", "Excel's numbers of days", FromExcel),
    ];

    private static readonly TimeUnit Elapsed = new("elapsed", "seconds from any start", number => FromUnix(number, 1));

    /// <summary>Whether the numbers are too small for Unix times, so that they may well mean something else.</summary>
    public bool IsDoubtful => this == Elapsed || Small.Contains(this);

    public static TimeUnit? Named(string? name) =>
        name is null ? null : Unix.Concat(Compact).Concat(Small).Append(Elapsed).FirstOrDefault(unit => unit.Name == name);

    /// <summary>The unit that explains nearly all the numbers, or else the one that their size suggests. Null if none does.</summary>
    /// <param name="mayBeSmall">Whether small numbers may be times. Among written dates they are faults.</param>
    public static TimeUnit? Choose(List<decimal> numbers, bool mayBeSmall)
    {
        if (numbers.Count == 0)
        {
            return null;
        }

        TimeUnit[] patterns = mayBeSmall ? [.. Compact, .. Small] : Compact;
        if (Array.Find(patterns, unit => 10 * Explained(unit) >= 9 * numbers.Count) is { } pattern)
        {
            return pattern;
        }

        int large = numbers.Count(number => Math.Abs(number) >= FewestLikelySeconds);
        if (2 * large < numbers.Count || large == 0)
        {
            // A few faults among the rows must not turn dates into seconds.
            TimeUnit best = patterns.MaxBy(Explained)!;
            bool isLikely = Compact.Contains(best) && 2 * Explained(best) >= numbers.Count;
            return isLikely ? best : mayBeSmall ? Elapsed : null;
        }

        return Unix.MaxBy(unit => numbers.Count(number => Math.Abs(number) >= FewestLikelySeconds && unit.ToTicks(number) is not null));

        int Explained(TimeUnit unit) => numbers.Count(number => unit.ToTicks(number) is not null);
    }

    /// <summary>With a decimal point or comma, or an exponent. Null if the cell is no number.</summary>
    public static decimal? ParseNumber(ReadOnlySpan<byte> cell)
    {
        const int LongestWithComma = 40;
        if (long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long whole))
        {
            return whole;
        }

        int comma = cell.IndexOf((byte)',');
        bool mayMarkThousands = comma <= 3 && cell.Length - comma == ",000".Length;
        if (comma < 0 || mayMarkThousands || cell.Length > LongestWithComma)
        {
            return decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : null;
        }

        Span<byte> withPoint = stackalloc byte[cell.Length];
        cell.Replace(withPoint, (byte)',', (byte)'.');
        return ParseNumber(withPoint);
    }

    /// <summary>Whether the number, if it is taken for Unix seconds, lies so near 1970 that it is more likely a placeholder.</summary>
    public bool IsSuspect(decimal number) => number is >= 0 and < FewestLikelySeconds && Unix.Contains(this);

    private static long? FromUnix(decimal number, int perSecond)
    {
        decimal size = Math.Abs(number);
        bool isCoarser = perSecond > 1 && size != 0 && size < MostSeconds * (perSecond / 1000);
        if (isCoarser || size >= MostSeconds * perSecond)
        {
            return null;
        }

        decimal ticks = perSecond <= TimeSpan.TicksPerSecond
            ? number * (TimeSpan.TicksPerSecond / perSecond)
            : number / (perSecond / TimeSpan.TicksPerSecond);
        return DateTime.UnixEpoch.Ticks + (long)ticks;
    }

    private static long? FromYear(decimal number) =>
        number is >= 1500 and <= 2200 && decimal.IsInteger(number) ? TimeScanner.Midnight((int)number, 1, 1) : null;

    private static long? FromMonth(decimal number) => number is >= 1900_00 and <= 2200_00 && decimal.IsInteger(number)
        ? TimeScanner.Midnight((int)number / 100, (int)number % 100, 1)
        : null;

    /// <summary>Excel keeps milliseconds, and the digits beyond them are the noise of a double.</summary>
    private static long? FromExcel(decimal days) => days is >= FirstExcelDay and < LastExcelDay
        ? ExcelEpoch + ((long)Math.Round(days * TimeSpan.MillisecondsPerDay) * TimeSpan.TicksPerMillisecond)
        : null;

    private static long? FromDigits(decimal number, int pairsOfClock)
    {
        if (number is < 0 or > long.MaxValue || !decimal.IsInteger(number))
        {
            return null;
        }

        long digits = (long)number;
        long seconds = 0;
        for (int pair = pairsOfClock; pair > 0; pair--)
        {
            long part = digits % 100;
            if (part >= (pair == 1 ? 24 : 60))
            {
                return null;
            }

            seconds += part * pair switch { 1 => 3600, 2 => 60, _ => 1 };
            digits /= 100;
        }

        return digits is >= 1900_00_00 and <= 2200_00_00
            ? TimeScanner.Midnight((int)digits / 10_000, (int)digits / 100 % 100, (int)digits % 100) + (seconds * TimeSpan.TicksPerSecond)
            : null;
    }
}
