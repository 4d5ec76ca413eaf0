using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Coterie.Cli.Output;
using Coterie.Contracts.Options;
using Coterie.Formats;
using Spectre.Console;

namespace Coterie.Cli.Tables;

/// <summary>Aligned text for reading. Every cell passes through <see cref="SafeText.ForTerminal"/>.</summary>
internal static class TextTables
{
    public const int LineWidth = 100;

    private const double LargestWithAllDigits = 1e15;

    public static string Show(object? value) => value switch
    {
        null => "-",
        string text => SafeText.ForTerminal(text),
        bool on => on ? "yes" : "no",
        int whole => whole.ToString("N0", CultureInfo.InvariantCulture),
        long whole => whole.ToString("N0", CultureInfo.InvariantCulture),
        double real => double.IsInteger(real) && Math.Abs(real) < LargestWithAllDigits ? Show((long)real) : Round(real),
        DateTimeOffset time => time.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        TimeSpan time => ShowTime(time),
        Enum choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()),
        IEnumerable list => string.Join(", ", list.Cast<object?>().Select(ShowInList)),
        _ => throw new ArgumentException($"A table has no form for {value.GetType().Name}.", nameof(value)),
    };

    public static string ShowBytes(long? bytes) => bytes is { } count ? Quantities.FormatBytes(count) : "-";

    /// <summary>As a flag takes it.</summary>
    public static string ShowTime(TimeSpan time) => time switch
    {
        _ when double.IsInteger(time.TotalDays) => string.Create(CultureInfo.InvariantCulture, $"{time.TotalDays}d"),
        _ when double.IsInteger(time.TotalHours) => string.Create(CultureInfo.InvariantCulture, $"{time.TotalHours}h"),
        _ => string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds}s"),
    };

    public static string Round(double value) =>
        value.ToString(value != 0 && Math.Abs(value) < 0.001 ? "0.##e0" : "0.####", CultureInfo.InvariantCulture);

    /// <summary>A field's name in words: "internal edges".</summary>
    public static string Label(string field) =>
        field is "b0" or "b1" or "b2" ? $"size bound {field}" : JsonNamingPolicy.KebabCaseLower.ConvertName(field).Replace('-', ' ');

    public static string Pad(string cell, int width) => cell + new string(' ', Math.Max(0, width - Width(cell)));

    public static void WriteRows(this Destination output, IReadOnlyList<string[]> rows)
    {
        int[] widths = new int[rows.Count == 0 ? 0 : rows[0].Length];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < widths.Length; column++)
            {
                widths[column] = Math.Max(widths[column], Width(row[column]));
            }
        }

        foreach (string[] row in rows)
        {
            output.WriteLine(string.Join("  ", row.Select((cell, column) => Pad(cell, widths[column]))).TrimEnd());
        }
    }

    /// <summary>All names, in indented lines that break between names.</summary>
    public static void WriteNames(this Destination output, IReadOnlyList<string> names)
    {
        foreach (string line in Wrap(names, LineWidth - 2))
        {
            output.WriteLine("  " + line);
        }
    }

    public static IEnumerable<string> Wrap(IReadOnlyList<string> names, int width)
    {
        StringBuilder line = new();
        for (int index = 0; index < names.Count; index++)
        {
            string name = ShowName(names[index]) + (index + 1 < names.Count ? "," : "");
            if (line.Length > 0 && line.Length + name.Length >= width)
            {
                yield return line.ToString();
                line.Clear();
            }

            line.Append(line.Length > 0 ? " " : "").Append(name);
        }

        yield return line.ToString();
    }

    /// <summary>The first names that fit, of a list that may itself have been cut short.</summary>
    public static string FirstLine(IReadOnlyList<string> names, int width)
    {
        string[] lines = [.. Wrap(names, width - 2).Take(2)];
        return lines.Length > 1 ? lines[0] + " …" : lines[0];
    }

    /// <summary>The first names that fit, and how many are left.</summary>
    /// <param name="total">How many there are, if the list has only the first.</param>
    public static string FirstNames(IReadOnlyList<string> names, int width, int? total = null)
    {
        StringBuilder text = new();
        for (int index = 0; index < names.Count; index++)
        {
            string name = SafeText.Shorten(ShowName(names[index]), width);
            if (index > 0 && text.Length + name.Length > width)
            {
                return $"{text} and {(total ?? names.Count) - index:N0} more";
            }

            text.Append(index > 0 ? ", " : "").Append(name);
        }

        return total > names.Count ? $"{text} and {total - names.Count:N0} more" : text.ToString();
    }

    // Commas separate the items of a list, so its numbers have none.
    private static string ShowInList(object? item) =>
        item is int or long or double ? Convert.ToString(item, CultureInfo.InvariantCulture)! : Show(item);

    private static string ShowName(string name)
    {
        string text = SafeText.ForTerminal(name);
        return text.Contains(',') ? $"\"{text}\"" : text;
    }

    private static int Width(string text) => Ascii.IsValid(text) ? text.Length : WidthBeyondAscii(text);

    // Spectre.Console is loaded only when this method runs.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WidthBeyondAscii(string text) => text.GetCellWidth();
}
