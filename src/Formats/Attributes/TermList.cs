using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Coterie.Formats.Attributes;

/// <summary>
/// A set of terms in one cell: with a separator between them, or as a list in brackets, as JSON, Python, PostgreSQL and
/// Gephi write it.
/// </summary>
public static partial class TermList
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>As JSON, which keeps any term whole.</summary>
    public static string Write(IEnumerable<string> terms) => JsonSerializer.Serialize(terms, Readable);

    public static bool IsList(string cell) => cell is ['[', .., ']'] || (cell is ['{', .., '}'] && !cell.Contains(':'));

    /// <param name="separator">Null if a cell that is no list is one term.</param>
    public static IEnumerable<string> Split(string cell, string? separator)
    {
        IEnumerable<string> terms = IsList(cell)
            ? Element().Matches(cell[1..^1]).Select(Unquote)
            : cell.Split(separator, StringSplitOptions.TrimEntries);
        return terms.Where(term => term.Length > 0);
    }

    private static string Unquote(Match element)
    {
        Group quoted = element.Groups["quoted"];
        return quoted.Success ? Escape().Replace(quoted.Value, Unescape) : element.Value.Trim();
    }

    private static string Unescape(Match escape) => escape.Value[1..] switch
    {
        "n" => "\n",
        "r" => "\r",
        "t" => "\t",
        "b" => "\b",
        "f" => "\f",
        ['u', _, ..] => $"{(char)Convert.ToInt32(escape.Value[2..], 16)}",
        _ => escape.Value[1..],
    };

    [GeneratedRegex("""
        "(?<quoted>(?>\\.|[^"\\])*)"|'(?<quoted>(?>\\.|[^'\\])*)'|[^,\s][^,]*
        """)]
    private static partial Regex Element();

    [GeneratedRegex(@"\\(u[0-9a-fA-F]{4}|.)")]
    private static partial Regex Escape();
}
