using System.Globalization;

namespace Coterie.Formats.Conditions;

/// <summary>A value in a condition. Against a cell it is a number or a time if both are, and otherwise text.</summary>
internal sealed class Literal(string text, bool isQuoted)
{
    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
    ];

    private readonly double? _number = ParseNumber(text);
    private readonly decimal? _digits = ParseDigits(text);
    private readonly DateTimeOffset? _time = ParseTime(text);

    /// <summary>Whether the cell, or any of its terms, is in such an order to this value.</summary>
    /// <param name="accepts">Gets a negative number if the cell comes first, and 0 if they are equal.</param>
    public bool Admits(object cell, Predicate<int> accepts) => cell switch
    {
        string[] terms => AdmitsAny(terms, accepts),
        double number when _number is { } own => accepts(number.CompareTo(own)),
        _ => accepts(OrderOf(Convert.ToString(cell, CultureInfo.InvariantCulture)!)),
    };

    private static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    private static decimal? ParseDigits(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal digits) ? digits : null;

    /// <summary>A time without a zone is in UTC, so that an answer does not depend on the machine.</summary>
    private static DateTimeOffset? ParseTime(string text) =>
        DateTimeOffset.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;

    private bool AdmitsAny(string[] terms, Predicate<int> accepts) => Array.Exists(terms, term => accepts(OrderOf(term)));

    private int OrderOf(string cell)
    {
        // Quotes tell the code "007" from the code "7".
        if (!isQuoted && _number is { } own && ParseNumber(cell) is { } number)
        {
            // Long account numbers differ in digits that a double does not have.
            return number == own ? Nullable.Compare(ParseDigits(cell), _digits) : number.CompareTo(own);
        }

        return _time is { } moment && ParseTime(cell) is { } time ? time.CompareTo(moment) : string.CompareOrdinal(cell, text);
    }
}
