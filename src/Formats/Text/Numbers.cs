using System.Globalization;

namespace Coterie.Formats.Text;

public static class Numbers
{
    public static bool TryParse(ReadOnlySpan<byte> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>Digits alone, with no sign.</summary>
    public static bool TryParseCount(ReadOnlySpan<byte> text, out long count) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out count);

    /// <summary>Whether the text is meant as a number, even one that is no good as a weight, or has a decimal comma.</summary>
    public static bool IsNumeric(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        || text.TrimStart('+', '-').Equals("inf", StringComparison.OrdinalIgnoreCase);

    /// <summary>A weight, or 0, which drops its edge.</summary>
    public static bool TryParseWeight(ReadOnlySpan<byte> text, out double weight) =>
        TryParse(text, out weight) && double.IsFinite(weight) && (weight > 0 || IsExactlyZero(text));

    public static double ParseWeight(ReadOnlySpan<byte> text, InputFile file, long line) => ParseWeight(text, text, file, line);

    /// <param name="shown">The text as the file has it.</param>
    public static double ParseWeight(ReadOnlySpan<byte> text, ReadOnlySpan<byte> shown, InputFile file, long line) =>
        TryParseWeight(text, out double weight) ? weight : throw file.ErrorAt(line, DescribeBadWeight(shown));

    public static string DescribeBadWeight(ReadOnlySpan<byte> text) =>
        $"the weight {SafeText.Quote(text)} is not a finite positive number; --unweighted ignores weights";

    // A tiny number such as 1e-999 parses as 0 too.
    private static bool IsExactlyZero(ReadOnlySpan<byte> text)
    {
        int exponent = text.IndexOfAny("eE"u8);
        return !(exponent < 0 ? text : text[..exponent]).ContainsAnyInRange((byte)'1', (byte)'9');
    }
}
