using System.Globalization;
using System.Text;

namespace Coterie.Formats.Times;

/// <summary>
/// Times with their dates written out, as ticks in UTC. One without a zone is in UTC, so that nothing depends on the machine.
/// Each method gives null for a text that is not in its form.
/// </summary>
internal static class WrittenTimes
{
    // Where POSIX divides the years of two digits between two centuries.
    private const int FirstShortYear = 69;
    private const int LongestWithMonthName = 64;

    /// <summary>ISO 8601, with a blank for the T if need be, and also 2026/3/1.</summary>
    public static long? ParseYearFirst(ReadOnlySpan<byte> text)
    {
        TimeScanner scanner = new(text);
        int year = scanner.TakeNumber(4, 4);
        char mark = scanner.Next;
        if (mark is not ('-' or '/' or '.'))
        {
            bool isBasic = text is [_, _, _, _, _, _, _, _, (byte)'T' or (byte)' ', ..];
            return isBasic ? scanner.Finish(year, scanner.TakeNumber(2, 2), scanner.TakeNumber(2, 2)) : null;
        }

        scanner.Take(mark);
        int month = scanner.TakeNumber(1, 2);
        return scanner.Take(mark) ? scanner.Finish(year, month, scanner.TakeNumber(1, 2)) : null;
    }

    /// <summary>The start of a month such as 2026-03.</summary>
    public static long? ParseMonth(ReadOnlySpan<byte> text)
    {
        TimeScanner scanner = new(text);
        int year = scanner.TakeNumber(4, 4);
        return text.Length == "2026-03".Length && scanner.Take('-') ? scanner.Finish(year, scanner.TakeNumber(2, 2), 1) : null;
    }

    /// <summary>Such as 31/01/2026, 1.2.26 or 01-31-2026 9:30 PM.</summary>
    public static long? ParseYearLast(ReadOnlySpan<byte> text, bool dayIsFirst)
    {
        TimeScanner scanner = new(text);
        int first = scanner.TakeNumber(1, 2);
        char mark = scanner.Next;
        if (mark is not ('-' or '/' or '.'))
        {
            return null;
        }

        scanner.Take(mark);
        int second = scanner.TakeNumber(1, 2);
        int year = scanner.Take(mark) ? scanner.TakeNumber(2, 2) : -1;

        // Between hyphens, a year of two digits comes first as often as last.
        if (year < 0 || (mark == '-' && !char.IsAsciiDigit(scanner.Next)))
        {
            return null;
        }

        if (char.IsAsciiDigit(scanner.Next))
        {
            int rest = scanner.TakeNumber(2, 2);
            year = rest < 0 ? -1 : (100 * year) + rest;
        }
        else
        {
            year = WithCentury(year);
        }

        return dayIsFirst ? scanner.Finish(year, second, first) : scanner.Finish(year, first, second);
    }

    /// <summary>In English, such as 1 March 2026, 01-Mar-26, Mar 1, 2026 or Sun, 01 Mar 2026 10:00:00 GMT.</summary>
    public static long? ParseWithMonthName(ReadOnlySpan<byte> text)
    {
        if (text.Length > LongestWithMonthName)
        {
            return null;
        }

        DateTimeFormatInfo names = DateTimeFormatInfo.InvariantInfo;
        string[] words = Encoding.UTF8.GetString(text).Split([' ', ',', '-', '/'], 5, StringSplitOptions.RemoveEmptyEntries);
        int start = words.Length > 0 && PlaceOf(words[0], names.DayNames) >= 0 ? 1 : 0;
        if (words[start..] is not [var first, var second, var yearText, ..])
        {
            return null;
        }

        bool monthIsFirst = PlaceOf(first, names.MonthNames) >= 0;
        int month = PlaceOf(monthIsFirst ? first : second, names.MonthNames) + 1;
        if (!TryParseDigits(monthIsFirst ? second : first, out int day) || !TryParseDigits(yearText, out int year))
        {
            return null;
        }

        int end = 0;
        foreach (string word in words[..(start + 3)])
        {
            byte[] bytes = Encoding.UTF8.GetBytes(word);
            end += text[end..].IndexOf(bytes) + bytes.Length;
        }

        year = yearText.Length switch { 2 => WithCentury(year), 4 => year, _ => -1 };
        return month > 0 ? new TimeScanner(text[end..]).Finish(year, month, day) : null;
    }

    /// <summary>As messages show it.</summary>
    public static string Show(long ticks) =>
        new DateTime(Math.Max(0, ticks)).ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    private static int WithCentury(int year) => year + (year < FirstShortYear ? 2000 : 1900);

    private static bool TryParseDigits(string text, out int number) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out number);

    /// <summary>Of the name that has these three or more first letters, or −1.</summary>
    private static int PlaceOf(string word, string[] names) =>
        word.Length < 3 ? -1 : Array.FindIndex(names, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
}
