using System.Text;
using Coterie.Formats.Text;

namespace Coterie.Formats.Dl;

/// <summary>One pass over a DL file, as lines of words. Blanks and commas part the words, unless they are in quotes.</summary>
internal sealed class DlLines(InputFile file) : IDisposable
{
    private readonly LineReader _lines = new(file);

    public long Number => _lines.Number;

    public static List<string> Split(string line)
    {
        const string Marks = " \t,";
        List<string> words = [];
        for (ReadOnlySpan<char> rest = line.AsSpan().TrimStart(Marks); !rest.IsEmpty; rest = rest.TrimStart(Marks))
        {
            int closing = rest[0] == '"' ? rest[1..].IndexOf('"') + 1 : 0;
            int end = closing > 0 ? closing + 1 : rest.IndexOfAny(' ', '\t', ',');
            end = end < 0 ? rest.Length : end;
            words.Add((closing > 0 ? rest[1..closing] : rest[..end]).ToString());
            rest = rest[end..];
        }

        return words;
    }

    /// <summary>The next line that is not blank, or null at the end.</summary>
    public string? Next()
    {
        while (_lines.Next())
        {
            if (Encoding.UTF8.GetString(_lines.Line).Trim() is { Length: > 0 } line)
            {
                return line;
            }
        }

        return null;
    }

    public void Dispose() => _lines.Dispose();
}
