using System.Text;

namespace Coterie.Formats.Text;

/// <summary>Finds names that look the same and yet are different vertices, as when a table was put together from several sources.</summary>
/// <param name="isName">Whether the graph has a vertex with this name in UTF-8.</param>
public sealed class LookalikeNames(InputFile file, Func<byte[], bool> isName)
{
    private readonly HashSet<string> _plainForms = [];
    private string? _first;
    private long _count;

    /// <summary>To be called once for each name, when all are known.</summary>
    public void Check(ReadOnlySpan<byte> name)
    {
        if (Ascii.IsValid(name))
        {
            return;
        }

        string text = Encoding.UTF8.GetString(name);
        string plain = Accents.Compose(string.Concat(text.Where(IsVisible).Select(Plain))).Trim(' ');
        if (plain == text.Trim(' '))
        {
            return;
        }

        file.Keep(plain);
        if (!_plainForms.Add(plain) || isName(Encoding.UTF8.GetBytes(plain)))
        {
            _first ??= plain;
            _count++;
        }
    }

    public void Note()
    {
        if (_first is not null)
        {
            file.Note(
                $"{SafeText.Count(_count, "name differs", "names differ")} from another only in a no-break space, " +
                "an invisible or full-width character, or how an accent is composed, " +
                $"such as {SafeText.Quote(_first)}; each spelling is a vertex of its own.");
        }
    }

    /// <summary>For no-break spaces, and the full-width forms that East Asian keyboards give.</summary>
    private static char Plain(char c) => c switch
    {
        '\u00A0' or '\u2007' or '\u202F' or '\u3000' => ' ',
        >= '\uFF01' and <= '\uFF5E' => (char)(c - '\uFF01' + '!'),
        _ => c,
    };

    private static bool IsVisible(char c) => c is not ('\u00AD' or '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFEFF');
}
