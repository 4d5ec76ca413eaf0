using System.Globalization;
using System.Text;
using Coterie.Formats.Text;
using Coterie.Formats.Times;

namespace Coterie.Formats.Conditions;

/// <summary>A value in a condition. Against a cell it is a number or a time if both are, and otherwise text.</summary>
internal sealed class Literal
{
    // A double keeps so many digits.
    private const int ExactDigits = 15;

    private readonly byte[] _utf8;
    private readonly bool _isQuoted;
    private readonly double? _number;
    private readonly decimal? _digits;

    public Literal(ConditionToken token)
    {
        Text = token.Text;
        Character = token.Start + 1;
        _utf8 = Encoding.UTF8.GetBytes(token.Text);
        _isQuoted = token.Kind == ConditionTokenKind.Quoted;
        _number = ParseNumber(_utf8);
        _digits = ParseDigits(_utf8);
        Time = WrittenTimes.ParseYearFirst(_utf8);
    }

    public string Text { get; }

    /// <summary>Its place in the condition, from 1.</summary>
    public int Character { get; }

    /// <summary>In ticks. Null if it is no time.</summary>
    public long? Time { get; }

    /// <summary>Quotes tell the code "007" from the code "7".</summary>
    public bool IsNumber => !_isQuoted && _number is not null;

    /// <summary>Whether the cell, or any of its terms, is in such an order to this value.</summary>
    /// <param name="accepts">Gets a negative number if the cell comes first, and 0 if they are equal.</param>
    public bool Admits(object cell, Predicate<int> accepts) => cell switch
    {
        IRowCell inFile => accepts(OrderOf(inFile.Text, IsNumber ? inFile.ReadNumber() : null, Time is null ? null : inFile.ReadTime())),
        string[] terms => AdmitsAny(terms, accepts),
        double number when _number is { } own => accepts(number.CompareTo(own)),
        _ => accepts(OrderOf(Convert.ToString(cell, CultureInfo.InvariantCulture)!)),
    };

    private static double? ParseNumber(ReadOnlySpan<byte> text) =>
        Numbers.TryParse(text, out double number) && double.IsFinite(number) ? number : null;

    private static decimal? ParseDigits(ReadOnlySpan<byte> text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal digits) ? digits : null;

    private bool AdmitsAny(string[] terms, Predicate<int> accepts) => Array.Exists(terms, term => accepts(OrderOf(term)));

    private int OrderOf(string cell)
    {
        const int MostOnStack = 256;
        int length = Encoding.UTF8.GetByteCount(cell);
        Span<byte> text = length <= MostOnStack ? stackalloc byte[length] : new byte[length];
        Encoding.UTF8.GetBytes(cell, text);
        return OrderOf(text, IsNumber ? ParseNumber(text) : null, Time is null ? null : WrittenTimes.ParseYearFirst(text));
    }

    /// <param name="number">The cell as a number, if both it and this value are one.</param>
    /// <param name="time">The same for a time.</param>
    private int OrderOf(ReadOnlySpan<byte> cell, double? number, long? time)
    {
        if (number is null)
        {
            return time?.CompareTo(Time!.Value) ?? cell.SequenceCompareTo(_utf8);
        }

        // Long account numbers differ in digits that a double does not have.
        bool needsDigits = number == _number && Math.Max(cell.Length, _utf8.Length) > ExactDigits;
        return needsDigits && ParseDigits(cell) is { } digits ? Nullable.Compare(digits, _digits) : number.Value.CompareTo(_number!.Value);
    }
}
