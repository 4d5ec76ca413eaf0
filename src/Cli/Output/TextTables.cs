using System.Globalization;
using System.Text;
using System.Text.Json;
using Coterie.Formats;
using Spectre.Console;

namespace Coterie.Cli.Output;

/// <summary>Aligned text for reading. Every cell passes through <see cref="SafeText.ForTerminal"/>.</summary>
internal static class TextTables
{
    public const int LineWidth = 100;

    public static string Show(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.True => "yes",
        JsonValueKind.False => "no",
        JsonValueKind.Null => "-",
        JsonValueKind.Number => value.TryGetInt64(out long whole) ? whole.ToString("N0", CultureInfo.InvariantCulture) : Show(value.GetDouble()),
        JsonValueKind.Array => string.Join(", ", value.EnumerateArray().Select(item => item.ValueKind == JsonValueKind.Number ? item.ToString() : Show(item))),
        _ => SafeText.ForTerminal(value.ToString()),
    };

    public static string Show(double value) => value.ToString(value != 0 && Math.Abs(value) < 0.001 ? "0.##e0" : "0.####", CultureInfo.InvariantCulture);

    public static string Show(JsonElement record, string field) => record.TryGetProperty(field, out JsonElement value) ? Show(value) : "";

    public static string Time(JsonElement record, string field) => record.GetProperty(field) is { ValueKind: JsonValueKind.String } time
        ? time.GetDateTimeOffset().ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
        : "-";

    /// <summary>A field's name in words: "internal edges".</summary>
    public static string Label(string field) =>
        field is "b0" or "b1" or "b2" ? $"size bound {field}" : JsonNamingPolicy.KebabCaseLower.ConvertName(field).Replace('-', ' ');

    public static string Pad(string cell, int width) => cell + new string(' ', Math.Max(0, width - Width(cell)));

    public static void WriteRows(this Destination output, IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. Enumerable.Range(0, rows.Count == 0 ? 0 : rows[0].Length).Select(column => rows.Max(row => Width(row[column])))];
        foreach (string[] row in rows)
        {
            output.WriteLine(string.Join("  ", row.Zip(widths, Pad)).TrimEnd());
        }
    }

    /// <summary>A row for each record, under a header.</summary>
    public static void WriteRecords(this Destination output, JsonElement records, params string[] fields) =>
        output.WriteRows(
            [Array.ConvertAll(fields, Label), .. records.EnumerateArray().Select(record => Array.ConvertAll(fields, Cell(record)))]);

    /// <summary>All names, in indented lines that break between names.</summary>
    public static void WriteNames(this Destination output, JsonElement names)
    {
        foreach (string line in Wrap(names, LineWidth - 2))
        {
            output.WriteLine("  " + line);
        }
    }

    public static IEnumerable<string> Wrap(JsonElement names, int width)
    {
        StringBuilder line = new();
        foreach ((int index, JsonElement item) in names.EnumerateArray().Index())
        {
            string name = Name(item) + (index + 1 < names.GetArrayLength() ? "," : "");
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
    public static string FirstLine(JsonElement names, int width) => Wrap(names, width - 2).Take(2).ToArray() is [var first, .. var rest]
        ? first + (rest.Length > 0 ? " …" : "")
        : "";

    /// <summary>The first names that fit, and how many are left.</summary>
    /// <param name="total">How many there are, if the list has only the first.</param>
    public static string FirstNames(JsonElement names, int width, int? total = null)
    {
        StringBuilder text = new();
        foreach ((int index, JsonElement item) in names.EnumerateArray().Index())
        {
            string name = SafeText.Shorten(Name(item), width);
            if (index > 0 && text.Length + name.Length > width)
            {
                return $"{text} and {(total ?? names.GetArrayLength()) - index:N0} more";
            }

            text.Append(index > 0 ? ", " : "").Append(name);
        }

        return total > names.GetArrayLength() ? $"{text} and {total - names.GetArrayLength():N0} more" : text.ToString();
    }

    private static Converter<string, string> Cell(JsonElement record) => field => field == "created" ? Time(record, field) : Show(record, field);

    private static string Name(JsonElement name) => Show(name) is var text && text.Contains(',') ? $"\"{text}\"" : text;

    private static int Width(string text) => Ascii.IsValid(text) ? text.Length : text.GetCellWidth();
}
