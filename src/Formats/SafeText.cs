using System.Globalization;
using System.Text;

namespace Coterie.Formats;

/// <summary>Keeps users' text from acting as anything else in a message or a terminal.</summary>
public static class SafeText
{
    private const int MostListed = 12;

    /// <summary>Spells out control characters, and those that turn the direction of text.</summary>
    public static string ForTerminal(string text) =>
        text.Any(IsActive) ? string.Concat(text.Select(c => IsActive(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    /// <summary>The text as a message shows it: in quotes, harmless and short.</summary>
    public static string Quote(string text) => $"'{Shorten(text, 60)}'";

    public static string Quote(ReadOnlySpan<byte> utf8) => Quote(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, 400)]));

    public static string Shorten(string text, int length)
    {
        if (text.Length <= length)
        {
            return ForTerminal(text);
        }

        int end = char.IsLowSurrogate(text[length]) ? length - 1 : length;
        return ForTerminal(text[..end] + "…");
    }

    /// <summary>The first items with commas between them, and how many more there are.</summary>
    public static string List(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return all.Length switch
        {
            0 => "none",
            <= MostListed => string.Join(", ", all),
            _ => $"{string.Join(", ", all[..MostListed])} and {all.Length - MostListed:N0} more",
        };
    }

    /// <summary>"1 edge" or "1,024 edges".</summary>
    public static string Count(long count, string one, string? many = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many ?? one + "s")}");

    private static bool IsActive(char c) => char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
