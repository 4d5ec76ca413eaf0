using System.Globalization;

namespace Coterie.Contracts.Options;

/// <summary>Numbers with units: sizes such as <c>512MB</c>, in powers of 1,024, and times such as <c>30s</c>.</summary>
public static class Quantities
{
    private static readonly string[] SizeUnits = ["B", "KB", "MB", "GB", "TB"];

    public static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    public static double? ParseBytes(string text)
    {
        (string number, string unit) = Split(text);
        int power = PowerOf(unit);
        return power >= 0 && ParseNumber(number) is { } count ? Math.Round(Math.ScaleB(count, 10 * power)) : null;
    }

    public static double? ParseSeconds(string text)
    {
        (string number, string unit) = Split(text);
        return ParseNumber(number) * unit switch
        {
            "" or "s" => 1,
            "ms" => 0.001,
            "m" or "min" => 60,
            "h" => 3600,
            "d" => 86_400,
            "w" => 7 * 86_400,
            _ => (double?)null,
        };
    }

    /// <summary>A span from a millisecond to ten thousand years. It needs its unit, since a bare 30 may well mean days.</summary>
    public static TimeSpan? ParseSpan(string text) =>
        Split(text).Unit.Length > 0 && ParseSeconds(text) is >= 0.001 and <= 3.2e11 and var seconds ? TimeSpan.FromSeconds(seconds) : null;

    public static string FormatBytes(double bytes)
    {
        int power = Math.Clamp((int)Math.Log2(Math.Max(1, bytes)) / 10, 0, SizeUnits.Length - 1);
        return string.Create(CultureInfo.InvariantCulture, $"{Math.ScaleB(bytes, -10 * power):0.#}{SizeUnits[power]}");
    }

    /// <summary>The power of 1,024 that a unit in lower case stands for, or −1 if it is no unit.</summary>
    private static int PowerOf(string unit)
    {
        if (unit is "" or "b")
        {
            return 0;
        }

        int prefix = "kmgt".IndexOf(unit[0]);
        return prefix >= 0 && unit[1..] is "" or "b" or "i" or "ib" ? prefix + 1 : -1;
    }

    private static (string Number, string Unit) Split(string text)
    {
        int end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return (text[..end], text[end..].Trim().ToLowerInvariant());
    }
}
