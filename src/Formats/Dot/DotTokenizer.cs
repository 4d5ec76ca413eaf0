using System.Text;
using Coterie.Formats.Text;

namespace Coterie.Formats.Dot;

/// <summary>The words of a DOT file, one at a time. An edge operator is the mark <c>-</c>.</summary>
internal sealed class DotTokenizer(InputFile file) : IDisposable
{
    public const char End = '\0';
    public const char Word = 'w';
    public const char Quoted = '"';

    private readonly LineReader _lines = new(file);
    private string _line = "";
    private int _position;

    /// <summary>One of the constants, or the mark itself.</summary>
    public char Kind { get; private set; }

    public string Text { get; private set; } = "";

    public long Line { get; private set; }

    public bool IsKeyword(string keyword) => Kind == Word && Text.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    public void Advance()
    {
        SkipBlanks();
        Line = _lines.Number;
        int start = _position;
        char first = Take();
        if (first is '"' or '<')
        {
            Kind = Quoted;
            Text = first == '"' ? ReadQuoted() : ReadHtml();
            return;
        }

        Kind = first;
        if (first == '-' && Peek() is '-' or '>')
        {
            _position++;
        }
        else if (IsWordPart(first) || first == '-')
        {
            Kind = Word;
            while (IsWordPart(Peek()))
            {
                _position++;
            }
        }

        Text = first == End ? "the end of the file" : _line[start.._position];
    }

    public void Dispose() => _lines.Dispose();

    private static bool IsWordPart(char c) => char.IsAsciiLetterOrDigit(c) || c is '_' or '.' or > '\x7F';

    private char Peek()
    {
        if (_position == _line.Length && _lines.Next())
        {
            _line = Encoding.UTF8.GetString(_lines.Line) + "\n";
            _position = 0;
        }

        return _position < _line.Length ? _line[_position] : End;
    }

    private char Take()
    {
        char next = Peek();
        if (next != End)
        {
            _position++;
        }

        return next;
    }

    private void SkipBlanks()
    {
        while (Peek() != End)
        {
            ReadOnlySpan<char> rest = _line.AsSpan(_position);
            if (rest is ['#', ..] or ['/', '/', ..])
            {
                _position = _line.Length;
            }
            else if (rest is ['/', '*', ..])
            {
                SkipBlockComment();
            }
            else if (rest[0] is ' ' or '\t' or '\n' or '\f')
            {
                _position++;
            }
            else
            {
                return;
            }
        }
    }

    private void SkipBlockComment()
    {
        Line = _lines.Number;
        _position += "/*".Length;
        char last;
        do
        {
            last = TakeInside("a comment", 0);
        }
        while (last != '*' || Peek() != '/');
        _position++;
    }

    /// <summary>Takes the next character of something that must still be closed.</summary>
    /// <param name="length">How much of it is held in memory.</param>
    private char TakeInside(string what, int length)
    {
        file.KeepBriefly((long)InputFile.BytesPerByteOfLine * length);
        return Peek() == End || length > file.Limits.LineBytes ? throw file.ErrorAt(Line, $"it opens {what} that is not closed") : Take();
    }

    /// <summary>Only <c>\"</c> and a backslash at the end of a line mean anything here; a pair of backslashes stays a pair.</summary>
    private string ReadQuoted()
    {
        StringBuilder text = new();
        for (char next = TakeInside("a quote", 0); next != '"'; next = TakeInside("a quote", text.Length))
        {
            if (next != '\\')
            {
                text.Append(next);
                continue;
            }

            char escaped = TakeInside("a quote", 0);
            text.Append(escaped switch
            {
                '"' => "\"",
                '\n' => "",
                _ => $"\\{escaped}",
            });
        }

        return text.ToString();
    }

    private string ReadHtml()
    {
        StringBuilder text = new();
        int depth = 1;
        while (depth > 0)
        {
            char next = TakeInside("a bracket", text.Length);
            text.Append(next);
            depth += next switch
            {
                '<' => 1,
                '>' => -1,
                _ => 0,
            };
        }

        return text.ToString(0, text.Length - 1);
    }
}
